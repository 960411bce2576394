import gzip
import math

import pytest

import tnformal as tn
from tnformal.errors import LimitError, ParseError, TnformalWarning
from tnformal.formats import load_evidence


def test_a_model_and_its_evidence_from_files(tmp_path):
    (tmp_path / "m.uai.gz").write_bytes(gzip.compress("markov\r\n2 2 2 1 2 1 0 4 1 2 3 4".encode("utf-16")))
    (tmp_path / "m.evid").write_text("1 0 1", encoding="utf-8-sig")
    model = tn.load(str(tmp_path / "m.uai.gz"))
    assert list(model.variables) == ["0", "1"]
    assert model.given(load_evidence(tmp_path / "m.evid", model)).log_partition() == pytest.approx(
        math.log(2 + 4)
    )


def test_errors_name_the_file(tmp_path):
    (tmp_path / "cut.uai").write_text("MARKOV\n2\n")
    with pytest.raises(ParseError, match=r"cut\.uai, line 2"):
        tn.load(tmp_path / "cut.uai")
    with pytest.raises(LimitError, match=r"cut\.uai holds more than 5 bytes"):
        tn.load(tmp_path / "cut.uai", max_bytes=5)


UAI = "# two states\nBAYES 1 2 1 1 0 2 .25 .75"
BIF = "// two states\nvariable a { type discrete [2] { x, y }; } probability (a) { table .25 .75; }"


@pytest.mark.parametrize("name", ["m", "m.txt", "m.uai", "m.bif", "m.bif.gz"])
@pytest.mark.parametrize(("text", "state"), [(UAI, {"0": 1}), (BIF, {"a": "y"})])
def test_the_content_chooses_the_format(tmp_path, name, text, state):
    (tmp_path / name).write_text(text)
    assert tn.load(tmp_path / name).most_probable() == state


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("m.uai", "MARKOFF 1", "starts with MARKOV or BAYES"),
        ("m.BIF.gz", "variable a {", "ends inside the variable block"),
        ("m.txt", "a,b", r"not a model in a known format \(UAI, BIF"),
        ("m.txt", "\n", "the file is empty"),
    ],
)
def test_the_suffix_chooses_who_explains_a_damaged_file(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(ParseError, match=message):
        tn.load(tmp_path / name)


def test_a_conditional_table_of_uai_has_its_child_last(tmp_path):
    (tmp_path / "m.uai").write_text("BAYES 2 2 3 2 1 0 2 0 1 2 .25 .75 6 .5 .25 .25 .1 .2 .7")
    tn.save(tn.load(tmp_path / "m.uai"), tmp_path / "m.bif")
    for name in "m.uai", "m.bif":
        marginal = tn.load(tmp_path / name).marginals()["1"]
        assert marginal.values.tolist() == pytest.approx([0.2, 0.2125, 0.5875])


@pytest.mark.parametrize("load", [tn.load, tn.load_rules])
@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("m.bif", '<?xml version="1.0"?>\n<BIF VERSION="0.3">', "XMLBIF.*\npython -c .*loadBIFXML"),
        ("m", '<?xml version="1.0"?>\n<smile id="m">', "XDSL.*\npython -c .*m-converted.bif"),
        ("m.txt", "% a comment\nnet\n{\n}", "Hugin NET"),
        ("m.NET", "node a { }", "Hugin NET"),
        ("m.dne", "bnet m { };", "Netica DNE.*export it as BIF"),
    ],
)
def test_another_tools_format_is_refused_by_name(tmp_path, load, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(ParseError, match=message):
        load(tmp_path / name)


def test_a_foreign_suffix_does_not_hide_a_known_content(tmp_path):
    for text in UAI, BIF, "1.5: net":
        (tmp_path / "m.net").write_text(text)
        assert len(tn.load(tmp_path / "m.net").variables) == 1


@pytest.mark.parametrize("name", ["m.LG", "m.uai.lg.gz"])
def test_logarithms_are_not_taken_for_entries(tmp_path, name):
    (tmp_path / name).write_text("MARKOV 1 2 1 1 0 2 0 3")
    with pytest.raises(ParseError, match="LG, whose entries are logarithms"):
        tn.load(tmp_path / name)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("m.bif", BIF.replace("x,", "café,")),
        ("m.bif", BIF.replace(" a ", " café ").replace("(a)", "(café)")),
        ("m.rules", "1: café"),
        ("m.yaml", "facts:\n  k: café"),
    ],
)
def test_a_guessed_encoding_warns_of_names_and_not_of_comments(tmp_path, name, text):
    (tmp_path / name).write_text(text, encoding="cp1252")
    with pytest.warns(TnformalWarning, match="not UTF-8.*'café'"):
        guessed = tn.load(tmp_path / name)
    (tmp_path / name).write_bytes((b"//" if name == "m.bif" else b"#") + b" na\xefve\n" + text.encode())
    assert tn.load(tmp_path / name).network == guessed.network

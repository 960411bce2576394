import gzip
import math

import pytest

import tnformal as tn
from tnformal.errors import LimitError, ParseError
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

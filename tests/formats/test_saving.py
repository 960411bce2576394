import gzip
import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tnformal.errors import EntryError, HypothesisError, InputError, ParseError
from tnformal.foundations.variable import HelperName
from tnformal.strategies import networks

FLOATS = st.floats(min_value=0, allow_infinity=False)
TEXTS = (
    st.text(max_size=4)
    | st.text(' ,;|"\\/*(){}#\r\n\0u0', max_size=6)
    | st.sampled_from(["table", "variable"])
)
LABELS = st.lists(TEXTS, min_size=1, max_size=3, unique=True) | st.sampled_from(
    [2, 3, [False, True], [1, 0], [0.5, None, ("a", (1,))]]
)
A, B = tn.Variable("a", ["x,y", "z"]), tn.Variable("b", 2)
PRIOR, LINK = tn.Tensor([0.25, 0.75], [A]), tn.Tensor([[0.1, 0.9], [0.6, 0.4]], [A, B])
MODEL = tn.MarkovNetwork([PRIOR, LINK])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("saved")


def saved(model, path, **options):
    tn.save(model, path, **options)
    return tn.load(path)


@st.composite
def bayesian_networks(draw):
    names = draw(st.lists(TEXTS, min_size=1, max_size=3, unique=True))
    variables = [tn.Variable(name, draw(LABELS)) for name in names]
    tensors = []
    for k, child in enumerate(variables):
        axes = draw(st.permutations([child, *(v for v in variables[k + 1 :] if draw(st.booleans()))]))
        shape = [v.dimension for v in axes]
        entries = draw(st.lists(FLOATS, min_size=math.prod(shape), max_size=math.prod(shape)))
        tensors.append(tn.Tensor(np.reshape(entries, shape), axes, outputs=[child]))
    return tn.MarkovNetwork(tensors, variables)


@given(networks(entries=FLOATS), st.sampled_from(["m.uai", "m.UAI.gz"]))
def test_any_network_comes_back_from_uai(folder, network, name):
    assert saved(tn.MarkovNetwork(network), folder / name).network.tensors == network.tensors


@pytest.mark.parametrize("name", ["m.bif", "m.uai"])
@pytest.mark.filterwarnings("ignore:.*the row of variable")
@given(model=bayesian_networks())
def test_names_labels_and_floats_come_back(folder, name, model):
    back = saved(model, folder / name)
    assert back.network == model.network
    assert repr([(v.name, v.states) for v in back.variables.values()]) == repr(
        [(v.name, v.states) for v in model.variables.values()]
    )


@pytest.mark.parametrize("name", ["m.uai", "m.bif", "m.uai.gz", "m.bif.gz"])
def test_separators_in_names_survive(tmp_path, name):
    assert saved(MODEL, tmp_path / name).variables["a"].states == ("x,y", "z")


def test_the_files_are_plain_uai_and_bif(tmp_path):
    tn.save(MODEL, tmp_path / "m.uai.gz", labels=False)
    words = gzip.decompress((tmp_path / "m.uai.gz").read_bytes()).decode().split()
    assert " ".join(words) == "BAYES 2 2 2 2 1 0 2 0 1 2 0.25 0.75 4 0.1 0.9 0.6 0.4"
    assert saved(MODEL, tmp_path / "m.bif", labels=False).variables["b"].states == ("0", "1")
    assert (
        'probability ( b | a ) {\n  ("x,y") 0.1, 0.9;\n  (z) 0.6, 0.4;\n}' in (tmp_path / "m.bif").read_text()
    )


def test_a_model_that_was_read_from_uai_is_written_without_a_note(tmp_path):
    tn.save(saved(MODEL, tmp_path / "m.uai", labels=False), tmp_path / "again.uai")
    assert (tmp_path / "again.uai").read_text() == (tmp_path / "m.uai").read_text()


def test_evidence_becomes_tables(tmp_path):
    seen = MODEL.given({"b": 1}).given({"a": [2, 1]})
    back = saved(seen, tmp_path / "m.uai")
    assert (tmp_path / "m.uai").read_text().startswith("MARKOV")
    assert back.partition() == pytest.approx(2 * 0.25 * 0.9 + 0.75 * 0.4)
    assert back.marginals()["b"].values.tolist() == [0, 1]
    assert saved(seen.given({"b": 0}), tmp_path / "m.uai").partition() == 0


def test_helper_variables_stay_hidden(tmp_path):
    model = tn.MarkovNetwork([tn.Tensor([[1, 2], [3, 4], [0, 5]], [HelperName("b"), B])])
    back = saved(model, tmp_path / "m.uai")
    assert list(back.variables) == ["b"]
    assert back.marginals()["b"].values.tolist() == pytest.approx([4 / 15, 11 / 15])


@pytest.mark.parametrize(
    "entry",
    [3**100, 7**6000, Fraction(1, 2**200), sympy.Rational(3, 8)],
    ids=["big", "huge", "small", "sympy"],
)
def test_exact_entries_are_written_in_full(tmp_path, entry):
    tn.save(tn.MarkovNetwork([tn.Tensor([entry], ["0"])]), tmp_path / "m.uai")
    assert Fraction(Decimal((tmp_path / "m.uai").read_text().split()[-1])) == entry


def test_other_entries_come_back_as_the_nearest_float(tmp_path):
    wide = [mpmath.exp(800), mpmath.exp(-800)]
    model = tn.MarkovNetwork([tn.Tensor(wide, ["a"]), tn.Tensor([Fraction(1, 3), 1], ["a"])])
    assert [t.values.tolist() for t in saved(model, tmp_path / "m.uai").network.tensors] == [wide, [1 / 3, 1]]


@pytest.mark.parametrize(
    ("model", "name", "error", "message"),
    [
        (MODEL.given({"b": 1}), "m.bif", HypothesisError, "evidence on 'b'; save it as .uai"),
        (tn.MarkovNetwork([PRIOR, 2 * LINK]), "m.bif", HypothesisError, "factor 1, .* sums to 1"),
        (tn.MarkovNetwork([LINK]), "m.bif", HypothesisError, "'a' is the child in no factor"),
        (tn.MarkovNetwork([PRIOR, PRIOR]), "m.bif", HypothesisError, "'a' is the child in two"),
        (tn.MarkovNetwork([LINK, tn.Tensor(LINK.values, [B, A])]), "m.bif", HypothesisError, "own ancestor"),
        (
            tn.MarkovNetwork([tn.Tensor([1, 0], tn.Variable("a", [1, "1"]))]),
            "m.bif",
            InputError,
            "both read '1'",
        ),
        (
            tn.MarkovNetwork([], [tn.Variable("a", [b"x"])]),
            "m.uai",
            InputError,
            "b'x' of 'a' cannot be written",
        ),
        (
            tn.MarkovNetwork([tn.Tensor([sympy.Symbol("p")], "a")]),
            "m.uai",
            EntryError,
            "'p' is an expression",
        ),
        (MODEL, "m.txt", InputError, "end it in .uai or .bif"),
        (PRIOR, "m.uai", InputError, "not a Tensor"),
    ],
)
def test_what_a_format_cannot_hold_is_refused_and_the_old_file_stays(tmp_path, model, name, error, message):
    (tmp_path / name).write_text("old")
    with pytest.raises(error, match=message):
        tn.save(model, tmp_path / name)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "old")]


@pytest.mark.parametrize(
    "note",
    [
        '[["a", 2]',
        '[["a", 2]]',
        "[1, 2]",
        '[["a", 2], ["a", 2]]',
        '[["a", 2], [3, 2]]',
        '[["a", 2], ["b", [{}, 1]]]',
        f'[["a", 2], ["b", {10**15}]]',
        '[["a", 2], ["b", 2.0]]',
        "[" * 10**5,
    ],
    ids=lambda note: note[:30],
)
def test_a_damaged_note_is_refused(tmp_path, note):
    (tmp_path / "m.uai").write_text(f"MARKOV 2 2 2 0\n# tnformal variables: {note}")
    with pytest.raises(ParseError, match=r"m\.uai, line 2: the note"):
        tn.load(tmp_path / "m.uai")


def test_a_note_does_not_overrule_an_edit(tmp_path):
    tn.save(MODEL, path := tmp_path / "m.bif")
    path.write_text(path.read_text().replace("{ 0, 1 }", "{ no, yes }"))
    with pytest.raises(ParseError, match="differs from the declaration of 'b'"):
        tn.load(path)

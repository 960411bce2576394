import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tnformal.errors import TnformalWarning
from tnformal.formats import bif, uai
from tnformal.formats.bayesian import stray_rows

ROOT = "variable a { type discrete [2] {n, y}; } probability (a) { table .25 .75; }"
CHILD = ROOT + "variable b { type discrete [2] {n, y}; } probability (b | a) { %s }"


@given(
    st.lists(st.integers(0, 10**6), min_size=1, max_size=8).filter(any),
    st.integers(2, 9),
    st.sampled_from("fg"),
)
def test_a_rounded_distribution_is_no_stray(counts, digits, style):
    row = [float(f"{count / sum(counts):.{digits}{style}}") for count in counts]
    assert stray_rows(np.array([row, [2 * p for p in row]])) == [1]


@pytest.mark.parametrize("row", [[0.13, 0.88], [0.33, 0.33, 0.33], [0.17] * 6, [0.988, 0.0123]])
def test_rounding_by_hand(row):
    assert not stray_rows(np.array(row))


@pytest.mark.parametrize(
    "row", [[0.5, 0.4], [0.999, 0.0001], [0.3333, 0.3333, 0.33], [0] * 300, [30, 70], [1e308, 1e308]]
)
def test_what_rounding_does_not_explain(row):
    assert stray_rows(np.array(row)) == [0]


@pytest.mark.parametrize(
    ("body", "message", "mass"),
    [
        ("(n) .5 .5; (y) .3 .07;", "'b' given a=y sums to 0.37, not 1;", 0.25 + 0.75 * 0.37),
        ("table .1 .9 .4 .6;", "'b' given a=n sums to 0.5, not 1, and 1 more", 0.25 * 0.5 + 0.75 * 1.5),
    ],
)
def test_bif_warns_when_read_and_when_saved(tmp_path, body, message, mass):
    with pytest.warns(TnformalWarning, match=f"f.bif: the row of variable {message}"):
        model = bif.parse_model(CHILD % body, "f.bif")
    assert model.partition() == pytest.approx(mass)
    with pytest.warns(TnformalWarning, match=message):
        tn.save(model, tmp_path / "m.bif")


@pytest.mark.parametrize(
    ("table", "advice"), [(".5 .1 .25 .2 .25 .7", "as pgmpy writes"), (".5 .25 .25 0 0 0", "write MARKOV")]
)
def test_uai_warns_under_bayes_alone(table, advice):
    text = f"2 2 3 2 1 0 2 0 1 2 .25 .75 6 {table}"
    with pytest.warns(TnformalWarning, match=advice):
        model = uai.parse_model(f"BAYES {text}", "f.uai")
    assert model.network == uai.parse_model(f"MARKOV {text}", "f.uai").network

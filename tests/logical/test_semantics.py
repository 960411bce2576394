import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tests.oracle import logical as oracle
from tnformal.errors import DimensionError, EntryError, HypothesisError, UnknownNameError
from tnformal.foundations.variable import HelperName
from tnformal.logical import count_models, cp_form, holds, is_satisfiable, models, truth_table
from tnformal.strategies.logical import formulas


@pytest.mark.paper("definition-18")
@given(formulas(), st.permutations("abcd"))
def test_the_tensor_is_the_truth_table(formula, names):
    table = truth_table(formula, names)
    expected = oracle.models([formula], names)
    assert table.names == tuple(names)
    assert core.entries(table) == oracle.table([formula], names)
    assert [tuple(model.values()) for model in models(formula, names)] == sorted(expected)
    assert count_models(formula, names) == len(expected)
    assert is_satisfiable(formula) == bool(expected)


@pytest.mark.paper("definition-18")
@given(formulas())
def test_the_cp_form_has_one_term_for_each_model(formula):
    names = oracle.atoms(formula)
    if rank := len(oracle.models([formula], names)):
        cores = cp_form(formula)
        assert [tensor.values.shape for tensor in cores.values()] == [(2, rank)] * len(names)
        assert core.contract(cores, names) == oracle.table([formula], names)
    else:
        with pytest.raises(HypothesisError, match="no model"):
            cp_form(formula)


@given(formulas())
def test_holds_evaluates_states_and_columns(formula):
    states = oracle.states("abcd")
    expected = [oracle.value(formula, state) for state in states]
    assert [holds(formula, state) for state in states] == expected
    assert holds(formula, {name: [state[name] for state in states] for name in "abcd"}).tolist() == expected


@pytest.mark.parametrize(
    ("state", "error"),
    [
        ({"a": 1}, UnknownNameError),
        ({"a": 1, "b": 2}, EntryError),
        ({"a": 1, "b": "1"}, EntryError),
        ({"a": 1, "b": [0, np.nan]}, EntryError),
        ({"a": [1, 0], "b": [1]}, DimensionError),
    ],
)
def test_holds_refuses_a_bad_state(state, error):
    with pytest.raises(error, match="b"):
        holds("a or b", state)


@pytest.mark.parametrize("text", ["u and (v and not v)", "(u and v) and not v", "(v and not v) and u"])
def test_a_hidden_contradiction_has_no_model(text):
    assert (count_models(text), is_satisfiable(text), list(models(text))) == (0, False, [])


def test_a_repeated_argument():
    assert truth_table("a and a") == truth_table("a")
    assert [count_models(f"a {sign} a") for sign in ("or", "xor", "->", "<->")] == [1, 0, 2, 2]
    assert count_models("exactly_one(a, a, b)") == 1


def test_constants_have_no_variables():
    assert (list(models("true")), count_models("false"), count_models([])) == ([{}], 0, 1)


def test_the_cp_form_has_a_core_for_each_variable_that_is_asked_for():
    form = cp_form("a", ["b"])
    assert list(form) == ["b", "a"]
    assert list(map(str, form.variables)) == ["b", "I", "a"]
    assert HelperName("I") not in form.variables

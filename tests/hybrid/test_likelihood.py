import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import hybrid
from tnformal import HybridLogicNetwork, strategies
from tnformal.errors import DimensionError, EntryError, InputError, UnknownNameError
from tnformal.hybrid import empirical_means, loss, moment_matching


@pytest.mark.paper("algorithm-4")
@given(strategies.hybrid_logic_networks(), st.data())
def test_the_loss_is_the_negative_log_likelihood(model, data):
    columns = data.draw(strategies.datasets(model.atoms, max_rows=3))
    means = empirical_means(model.formulas, columns)
    assert means == hybrid.means(model.formulas, columns)
    assert loss(model, means) == pytest.approx(hybrid.loss(model, columns))


@pytest.mark.paper("algorithm-4")
@given(strategies.learning_problems(), st.data())
def test_no_other_hard_formulas_make_the_data_more_likely(problem, data):
    formulas, columns = problem
    weights = [data.draw(st.floats(-2, 2)) for _ in formulas]
    start = next(moment_matching(formulas, empirical_means(formulas, columns), atoms=list(columns))).model
    chosen, *rivals = (
        HybridLogicNetwork(formulas, hard=hard, weights=weights, atoms=start.atoms)
        for hard in [start.hard, *hybrid.hard_choices(formulas)]
    )
    least = hybrid.loss(chosen, columns)
    assert least < math.inf
    for rival in rivals:
        if possible_states(rival) == possible_states(chosen):
            assert hybrid.loss(rival, columns) == pytest.approx(least)
        else:
            assert hybrid.loss(rival, columns) > least + 1e-9


def possible_states(model):
    return {state for state, chance in hybrid.distribution(model).items() if chance}


def test_no_rate_is_rounded_off_one():
    assert empirical_means("a xor b", {"a": [1] * 49, "b": [0] * 49}) == (1,)
    assert empirical_means("a", {"a": [1, 1, 0]}, counts=[2**62, 2**62, 1]) == (Fraction(2**63, 2**63 + 1),)


def test_formulas_without_atoms():
    assert empirical_means(["true", "false"], {"unused": ["x", "y"]}) == (1, 0)


def test_a_row_against_a_hard_rule_has_infinite_loss():
    assert loss(HybridLogicNetwork.from_rules(hard="a"), [0.75]) == math.inf
    assert loss(HybridLogicNetwork.from_rules(hard=["a", "not a"]), [1, 1]) == math.inf


def test_the_loss_under_a_large_weight():
    assert loss(HybridLogicNetwork("a", weights=[800]), [0.75]) == pytest.approx(200)


@pytest.mark.parametrize(
    ("columns", "counts", "error", "culprit"),
    [
        ({"a": []}, None, InputError, "no rows"),
        ({"a": [1]}, [0], InputError, "no rows"),
        ([[0, 1]], None, InputError, "list"),
        ({"a": 1}, None, InputError, "'a'"),
        ({"b": [1]}, None, UnknownNameError, "'a'"),
        ({"a": [1], "b": [1, 0]}, None, DimensionError, "'a'"),
        ({"a": [[1, 0], [0, 1]]}, None, DimensionError, "of a"),
        ({"a": [2]}, None, EntryError, "'a'"),
        ({"a": [1, 0]}, [1], DimensionError, "2 rows"),
        ({"a": [1, 0]}, [3, -1], EntryError, "row 1"),
        ({"a": [1, 0]}, [3, 0.5], EntryError, "row 1"),
    ],
)
def test_bad_data_is_refused(columns, counts, error, culprit):
    with pytest.raises(error, match=culprit):
        empirical_means("a", columns, counts=counts)


def test_a_mean_is_needed_for_each_formula():
    with pytest.raises(DimensionError, match="one mean for"):
        loss(HybridLogicNetwork("a"), [])

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import bounds as oracle
from tnformal import strategies
from tnformal.beyond.clamping_bound import clamping_bound, probability_bounds
from tnformal.errors import EntryError, UnknownNameError, ZeroProbabilityError
from tnformal.strategies.foundations import NONNEGATIVE_ENTRIES

pytestmark = pytest.mark.paper("clamping-bound")


@given(strategies.networks(entries=NONNEGATIVE_ENTRIES), st.data())
def test_each_variable_that_is_fixed_lowers_the_sum(network, data):
    states, before = {}, oracle.mass(network)
    assert clamping_bound(network, states) == before
    for name in data.draw(st.permutations(list(network.variables))):
        states[name] = data.draw(st.sampled_from(network.variables[name].states))
        bound = clamping_bound(network, states)
        assert bound == oracle.mass(network, lambda state: states.items() <= state.items()) <= before
        before = bound


ENCLOSED = st.lists(st.integers(0, 4), min_size=3, max_size=3).map(sorted)


@given(ENCLOSED, ENCLOSED)
def test_bounds_on_two_masses_enclose_the_probability(holds, fails):
    if total := holds[1] + fails[1]:
        lower, upper = probability_bounds(holds[::2], fails[::2])
        assert 0 <= lower <= Fraction(holds[1], total) <= upper <= 1
        assert probability_bounds([holds[1]] * 2, [fails[1]] * 2) == (Fraction(holds[1], total),) * 2
        shares = [Fraction(m, m + other) for m in holds for other in fails if m + other]
        assert (lower, upper) == (min(shares), max(shares))  # so no tighter bounds hold


def test_a_variable_in_no_tensor_counts_until_it_is_fixed():
    network = tn.TensorNetwork([tn.Tensor([1, 2], ["a"])], [tn.Variable("die", 6)])
    assert [clamping_bound(network, states) for states in ({}, {"a": 1}, {"die": 0})] == [18, 12, 3]


def test_masses_near_the_largest_float_keep_their_ratio():
    assert probability_bounds((1e308, 1.5e308), (1e308, 1.5e308)) == pytest.approx((0.4, 0.6))


def test_refusals():
    with pytest.raises(EntryError, match="negative"):
        clamping_bound([tn.Tensor([1, -2], ["a"])], {"a": 0})
    with pytest.raises(UnknownNameError):
        clamping_bound([tn.Tensor([1, 2], ["a"])], {"b": 0})
    with pytest.raises(ZeroProbabilityError):
        probability_bounds((0, 0), (0, 0))

from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import bounds as oracle
from tests.oracle import core
from tnformal import strategies
from tnformal.beyond.holder_bound import holder_bound, power_sum, split
from tnformal.errors import EntryError, HypothesisError
from tnformal.strategies.foundations import NONNEGATIVE_ENTRIES

pytestmark = pytest.mark.paper("holder-bound")

NETWORKS = strategies.networks(entries=NONNEGATIVE_ENTRIES)


@given(NETWORKS, st.data())
def test_the_power_sums_multiply_to_at_least_the_sum(network, data):
    for name in list(network.variables)[:1]:
        holders = [tensor for tensor in network.tensors if name in tensor.names]
        sides = [data.draw(st.integers(0, 2)) for _ in holders]
        groups = [[t for t, s in zip(holders, sides, strict=True) if s == side] for side in set(sides)]
        parts = [1] + [data.draw(st.integers(0, 3)) for _ in groups[1:]]
        weights = [Fraction(part, sum(parts)) for part in parts]
        results = split(groups, name, weights)
        for group, weight, result in zip(groups, weights, results, strict=True):
            table = core.contract(group, [*result.names, name])
            for state, found in result.items():
                column = [entry for key, entry in table.items() if key[:-1] == state]
                truth = sum(entry ** (1 / weight) for entry in column) ** weight if weight else max(column)
                assert found == pytest.approx(truth, rel=1e-12)
        others = [other for other in core.domains(holders) if other != name]
        above = core.contract(results, others)
        slack = 0 if sum(parts) == 1 else 1e-12  # the sum times maxima takes no root
        assert all(
            above[state] >= (1 - slack) * value for state, value in core.contract(holders, others).items()
        )


@given(NETWORKS, st.integers(1, 3))
def test_the_bound_holds_and_is_the_sum_where_nothing_is_split(network, width):
    total = oracle.mass(network)
    assert holder_bound(network, width) >= total * (1 - 1e-12)
    assert holder_bound(network, len(network.variables)) == total


@given(NETWORKS, st.integers(1, 3), st.integers(1, 4))
def test_the_root_of_a_bound_on_the_powers_bounds_the_best_weight(network, width, power):
    powers = [tensor.map(lambda entry: entry**power) for tensor in network.tensors]
    best = max(weight for _, weight in oracle.weights(network))
    assert holder_bound(powers, width) >= best**power * (1 - 1e-12)


@pytest.mark.parametrize("width", [2, 3, 4])
def test_no_table_is_wider_than_asked(width, monkeypatch):
    widths = []

    def watched(groups, name, weights):
        widths.extend(len(core.domains(group)) for group in groups)
        return split(groups, name, weights)

    monkeypatch.setattr("tnformal.beyond.holder_bound.split", watched)
    holder_bound([tn.Tensor([[1, 2], [2, 1]], list(pair)) for pair in combinations("abcde", 2)], width)
    assert max(widths) == width


def test_matched_groups_lose_nothing():
    f, g = tn.Tensor([1, 16], ["a"]), tn.Tensor([4, 4], ["a"])
    shift, half = tn.Tensor([2, Fraction(1, 2)], ["a"]), [Fraction(1, 2)] * 2
    assert tn.contract(split([[f], [g]], "a", half)).item() > 90
    assert tn.contract(
        split([[f, shift], [g, shift.map(lambda x: 1 / x)]], "a", half)
    ).item() == pytest.approx(68)


def test_a_power_sum_keeps_within_range():
    assert power_sum([3e-200, 4e-200], Fraction(1, 2)) * 1e200 == pytest.approx(5)
    assert power_sum([3 * 10**400, 4 * 10**400], Fraction(1, 2)) / 10**400 == pytest.approx(5)
    assert holder_bound([tn.Tensor([1e308, 1e308], ["a"])], 1) / 1e308 == pytest.approx(2)


@pytest.mark.parametrize("weights", [[1], [1, 1], [2, -1]])
def test_weights_must_be_a_distribution(weights):
    with pytest.raises(HypothesisError, match="add up to 1"):
        split([[tn.Tensor([1, 2], ["a"])]] * 2, "a", weights)


def test_a_negative_entry_is_refused():
    with pytest.raises(EntryError, match="negative"):
        holder_bound([tn.Tensor([1, -2], ["a"])], 1)

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tests.oracle import probabilistic as oracle
from tnformal import Tensor, Variable
from tnformal.errors import DimensionError, EntryError, InputError, UnknownNameError, ZeroProbabilityError
from tnformal.foundations import Statistic
from tnformal.probabilistic import ExponentialFamily
from tnformal.strategies import exponential_families

WEIGHTS = st.lists(st.floats(-3, 3), min_size=3, max_size=3)
BITS = [Variable("A"), Variable("B")]
PAIR = ExponentialFamily(
    Statistic.from_functions({"A": lambda a, b: a, "gap": lambda a, b: (a - b) / 2}, BITS)
)


@pytest.mark.paper("definition-16")
@given(exponential_families(), WEIGHTS)
def test_a_member_is_the_textbook_formula(family, weights):
    heads = family.statistic.heads
    weights = weights[: len(heads)]
    table = oracle.exponential_weights(family, weights)
    total = sum(table.values())
    assert family.log_partition(weights) == pytest.approx(math.log(total), abs=1e-12)
    expected = {x: weight / total for x, weight in table.items()}
    assert core.entries(family.distribution(weights)) == pytest.approx(expected, rel=1e-12, abs=0)
    assert [tensor.variables for tensor in family.member(weights).activation.tensors] == [(h,) for h in heads]


@pytest.mark.paper("definition-16")
@given(exponential_families(), WEIGHTS)
def test_the_mean_is_the_gradient_of_the_log_partition(family, weights):
    weights, step = weights[: len(family.statistic.heads)], 1e-5

    def log_partition(k, shift):
        moved = [weight + shift * (i == k) for i, weight in enumerate(weights)]
        return math.log(sum(oracle.exponential_weights(family, moved).values()))

    slopes = [(log_partition(k, step) - log_partition(k, -step)) / (2 * step) for k in range(len(weights))]
    assert family.mean(weights) == pytest.approx(slopes, abs=1e-8)


def test_weights_may_be_given_by_name():
    assert PAIR.distribution({"gap": 2.0, "A": -1.0}) == PAIR.distribution([-1.0, 2.0])


def test_large_weights_do_not_overflow():
    assert PAIR.log_partition([800, -4000]) == pytest.approx(2000)
    assert PAIR.mean([800, -4000]) == pytest.approx((0, -0.5))


@pytest.mark.parametrize(
    ("weights", "error", "culprit"),
    [
        ([1], DimensionError, "but got 1"),
        ({"A": 1}, DimensionError, "'gap'"),
        ({"A": 1, "gap": 1, "gaps": 1}, UnknownNameError, "'gaps'"),
        ([0, math.nan], EntryError, "'gap'"),
        ([0, "1"], EntryError, "'gap'"),
        (1.5, InputError, "1.5"),
    ],
)
def test_bad_weights_are_refused(weights, error, culprit):
    with pytest.raises(error, match=culprit):
        PAIR.member(weights)


def test_bad_families_are_refused():
    with pytest.raises(EntryError, match="head 'word'"):
        ExponentialFamily(Statistic.from_functions({"word": lambda a, b: "x" * a}, BITS))
    with pytest.raises(EntryError, match="base measure"):
        ExponentialFamily(PAIR.statistic, Tensor([1, -1], ["A"]))
    with pytest.raises(ZeroProbabilityError):
        ExponentialFamily(PAIR.statistic, Tensor([0, 0], ["A"])).distribution([0, 0])

import pytest
from hypothesis import given

from tests.oracle import probabilistic as oracle
from tnformal import Tensor
from tnformal.probabilistic import is_independent
from tnformal.strategies import independence_queries


@pytest.mark.paper("definition-10")
@given(independence_queries(max_given=1))
def test_independence_is_rank_one(query):
    joint, first, second, _ = query
    verdict = is_independent(joint, first, second)
    assert verdict == oracle.is_rank_one(joint, first, second)
    assert verdict == oracle.is_independent(joint, first, second)


def test_exact_entries_get_no_tolerance():
    assert not is_independent(Tensor([[10**30, 10**30], [10**30, 10**30 + 1]], ["A", "B"]), "A", "B")


@pytest.mark.parametrize("scale", [1.0, 1e-300, 1e300])
def test_floats_are_judged_alike_at_any_scale(scale):
    assert is_independent(scale * Tensor([[0.03, 0.07], [0.27, 0.63]], ["A", "B"]), "A", "B")
    assert not is_independent(scale * Tensor([[0.03, 0.07], [0.27, 0.630001]], ["A", "B"]), "A", "B")

import gc
import itertools

import pytest

import tnformal as tn
from tnformal.engine import GcPause
from tnformal.errors import ZeroProbabilityError


def test_the_collector_is_back_however_two_queries_interleave():
    for turns in set(itertools.permutations("aaabbb")):
        pauses, steps = {}, {"a": iter(range(3)), "b": iter(range(3))}
        for query in turns:
            match next(steps[query]):
                case 0:
                    pauses[query] = GcPause(1000)
                case 1:
                    pauses[query].__enter__()
                case 2:
                    pauses[query].__exit__()
        assert gc.isenabled(), turns


def test_the_collector_is_back_after_an_error():
    model = tn.MarkovNetwork([tn.Tensor([1.0, 0.0], [str(i)]) for i in range(600)])
    with pytest.raises(ZeroProbabilityError):
        model.given({"0": 1}).marginals()
    assert gc.isenabled()

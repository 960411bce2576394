import copy
import pickle
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import numpy as np
import pytest

import tnformal as tn
from tnformal import engine
from tnformal.engine.cache import Cache
from tnformal.engine.planning import plan
from tnformal.engine.shortcuts import factors
from tnformal.errors import LimitError


def ladder(seed=0, length=20):
    random = np.random.default_rng(seed)
    return tn.MarkovNetwork(
        tn.Tensor(random.dirichlet([1, 1], (2, 2)), [f"x{k}", f"x{k + 1}", f"x{k + 2}"])
        for k in range(length)
    )


def answers(model, k):
    seen = model.given({f"x{10 + k % 5}": k % 2})
    marginals = seen.marginals()["x1"], seen.marginal(f"x{k % 3}")
    return seen.partition(), marginals, seen.sample(5, 0)["x4"].tolist()


def test_what_was_used_longest_ago_goes_first():
    cache, computed = Cache(10), []
    for key in "ab", "cdef", "ab", "ghijk", "ab", "too long to keep", "ab", "cdef", "too long to keep":
        assert cache.get(key, lambda key=key: computed.append(key) or key.upper(), len) == key.upper()
    assert computed == ["ab", "cdef", "ghijk", "too long to keep", "cdef", "too long to keep"]


def test_a_loop_simplifies_and_plans_once():
    model = ladder()
    engine.forget_plans()
    with (
        mock.patch.object(plan, "find_tree", wraps=plan.find_tree) as searches,
        mock.patch.object(factors, "simplified", wraps=factors.simplified) as simplifications,
    ):
        found = [model.given({"x9": state}).marginal("x2") for state in (0, 1, 0)]
    assert (searches.call_count, simplifications.call_count) == (1, 1)
    assert found[0] == found[2] != found[1]


def test_no_digit_depends_on_earlier_queries_or_on_other_threads():
    expected = []
    for k in range(30):
        engine.forget_plans()
        expected.append(answers(ladder(k % 2), k))
    models = ladder(0), ladder(1)
    with mock.patch.object(plan, "PLANS", Cache(50_000)), ThreadPoolExecutor(4) as threads:
        assert list(threads.map(lambda k: answers(models[k % 2], k), [*range(30)] * 2)) == 2 * expected


def test_a_known_plan_still_meets_the_limits():
    model = ladder()
    model.marginals()
    with tn.resources(max_cost=10), pytest.raises(LimitError):
        model.marginals()


def test_a_model_that_has_answered_can_be_copied_and_sent():
    model = ladder()
    size, expected = len(pickle.dumps(model.given({}))), answers(model, 0)
    for other in copy.deepcopy(model), pickle.loads(pickle.dumps(model)):
        assert answers(other, 0) == expected
    assert len(pickle.dumps(model)) < 1.1 * size

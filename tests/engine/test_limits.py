"""Memory and cost: what is promised, what is sliced, and what is refused."""

import itertools
import math
import tracemalloc

import numpy as np
import pytest

import tnformal as tn
from tnformal.engine.arithmetic import floats, maximum
from tnformal.engine.planning import ordering
from tnformal.engine.running import Job
from tnformal.errors import InputError, LimitError

BOOKKEEPING = 200_000  # bytes of Python objects and numpy's buffers, which a plan does not count


def clique(size, states, entries=lambda uniform: uniform):
    random = np.random.default_rng(0)
    pairs = itertools.combinations(map(str, range(size)), 2)
    return tn.MarkovNetwork([tn.Tensor(entries(random.random((states, states))), pair) for pair in pairs])


def star(arms, states):
    random = np.random.default_rng(0)
    return tn.MarkovNetwork(
        [tn.Tensor(random.random((states, states)), ["hub", str(i)]) for i in range(arms)]
    )


def traced_peak(query):
    tracemalloc.start()
    try:
        query()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("share", [1, 3])
@pytest.mark.parametrize("build", [lambda: clique(10, 4), lambda: clique(4, 60), lambda: star(30, 150)])
@pytest.mark.parametrize(
    ("task", "query"),
    [
        ("pr", lambda model, plan: model.partition(plan=plan)),
        ("mar", lambda model, plan: model.marginals(plan=plan)),
        ("map", lambda model, plan: model.most_probable(plan=plan)),
        ("map", lambda model, plan: model.sample(10, 0, plan=plan)),
    ],
)
def test_a_query_stays_within_the_peak_memory_of_its_plan(task, query, build, share, monkeypatch):
    monkeypatch.setattr(maximum, "CHUNK", 4096)  # or this buffer would be larger than the plans
    model = build()
    with tn.resources(memory=model.plan(task).peak_memory // share):
        plan = model.plan(task)
    assert (plan.slices > 1) == (share > 1)
    # The results come on top: adding up two slices holds four wide copies of them.
    results = 4 * 16 * sum(v.dimension for v in model.variables.values()) if task == "mar" else 0
    assert traced_peak(lambda: query(model, plan)) <= plan.peak_memory + results + BOOKKEEPING


def test_arrays_turn_wide_in_place_if_there_is_room_and_in_finer_slices_if_not(monkeypatch):
    model = clique(6, 4, lambda uniform: 10.0 ** (600 * uniform - 300))
    logarithms = sum(
        np.log(t.values).reshape([4 if name in t.names else 1 for name in model.variables])
        for t in model.network.tensors
    )
    log_partition = np.logaddexp.reduce(logarithms, axis=None)
    joint = np.exp(logarithms - log_partition)
    slices, run = [], Job.run  # of each pass for the marginals
    monkeypatch.setattr(floats, "CHUNK", 16)  # so that arrays this small count as large
    monkeypatch.setattr(
        Job,
        "run",
        lambda job, plan, *rest: (job.passes > 1 and slices.append(plan.slices)) or run(job, plan, *rest),
    )
    for memory in None, model.plan().peak_memory:
        with tn.resources(memory=memory):
            found, marginals = model.posterior()
            drawn = model.sample(20, seed=0)
        assert found == pytest.approx(log_partition, rel=1e-13)
        assert marginals["0"].values == pytest.approx(joint.reshape(4, -1).sum(axis=1), rel=1e-9, abs=1e-300)
        assert joint[tuple(drawn.values())].min() > 1e-6
    assert slices[:2] == [1, 1]
    assert slices[2] > 1


@pytest.mark.parametrize("query", ["partition", "marginals", "most_probable", "plan"])
def test_the_cost_limit_is_met_exactly(query):
    model = clique(4, 3)
    with tn.resources(max_cost=10), pytest.raises(LimitError, match=r"limit is 1\.0e\+01.*--max-cost"):
        getattr(model, query)()
    plan = model.plan()
    with tn.resources(max_cost=plan.cost):
        assert model.log_partition(plan=plan) == pytest.approx(math.log(model.partition()))
    with tn.resources(max_cost=plan.cost - 1), pytest.raises(LimitError):
        model.partition(plan=plan)


@pytest.mark.parametrize("size", [70, 100])
def test_a_hopeless_model_is_refused_with_an_estimate(size):
    with pytest.raises(LimitError, match=r"needs far more than \d\.\de\+\d+ multiplications"):
        clique(size, 2).marginals()


def test_many_neighbors_alone_are_no_reason_to_refuse():
    pairs = itertools.product("abc", map(str, range(100)))
    assert tn.MarkovNetwork([tn.Tensor([[1, 1], [1, 1]], pair) for pair in pairs]).partition() == 2**103


def test_an_order_within_the_cost_limit_is_never_given_up(monkeypatch):
    monkeypatch.setattr(ordering, "_DENSE", 0)
    monkeypatch.setattr(ordering, "_MAX_DENSE_LINKS", 5)
    ring = [tn.Tensor([[2, 1], [1, 2]], [str(i), str((i + 1) % 30)]) for i in range(30)]
    assert tn.MarkovNetwork(ring).partition() == 3**30 + 1


@pytest.mark.parametrize("memory", [None, "5MB"])
def test_exact_marginals_count_the_growth_of_their_integers(memory):
    model = tn.MarkovNetwork([tn.Tensor([[1, 2**60], [1, 1]], [str(i), str(i + 1)]) for i in range(1200)])
    with tn.resources(memory=memory, max_cost=1e9), pytest.raises(LimitError):
        model.marginals()


@pytest.mark.parametrize(("model", "words"), [(clique(3, 2), "smallest slices"), (clique(25, 2), "--memory")])
def test_a_memory_limit_that_no_slice_meets_is_refused(model, words):
    with tn.resources(memory=16), pytest.raises(LimitError, match=words):
        model.marginals()


def test_more_samples_than_fit_are_refused():
    with pytest.raises(LimitError, match="does not fit"):
        clique(3, 2).sample(10**15)


@pytest.mark.parametrize(
    "setting", [{"memory": 0}, {"memory": "lots"}, {"max_cost": -1}, {"max_cost": math.nan}, {"executor": 2}]
)
def test_a_bad_setting_is_refused(setting):
    with pytest.raises(InputError, match=repr(*setting.values())), tn.resources(**setting):
        pass

import math

import numpy as np
import pytest

import tnformal as tn
from tnformal.engine.limits import format_bytes
from tnformal.errors import InputError

GRID = tn.MarkovNetwork(
    [tn.Tensor(np.full((3, 3), 0.5), [f"x{i}", f"x{j}"]) for i in range(7) for j in range(i)]
)


def test_only_the_partition_function_needs_no_tape():
    memory = {task: GRID.plan(task).peak_memory for task in ("pr", "mar", "map")}
    assert memory["pr"] < memory["mar"] == memory["map"] == GRID.plan().peak_memory
    with tn.resources(memory=memory["mar"] - 1):
        assert GRID.plan("pr").slices == 1 < GRID.plan("mar").slices == GRID.plan("map").slices


@pytest.mark.parametrize(
    "query", ["partition", "log_partition", "marginals", "posterior", "most_probable", "sample"]
)
def test_each_query_follows_the_plan_that_it_is_given(query):
    other = tn.MarkovNetwork([tn.Tensor([1.0, 2.0], "A")]).plan()
    for plan in other, "mar":
        with pytest.raises(InputError, match="plan"):
            getattr(GRID, query)(*[1] * (query == "sample"), plan=plan)


def test_zeros_count_only_on_request():
    model = tn.MarkovNetwork(
        [*GRID.network.tensors, *(tn.Tensor([0.0, 0.0, 1.0], f"x{i}") for i in range(3))]
    )
    assert model.plan(use_zeros=True).cost < model.plan().cost == model.plan(use_zeros=False).cost


def test_the_posterior_has_the_log_partition():
    assert GRID.posterior().log_partition == pytest.approx(7 * math.log(3) - 21 * math.log(2))


def test_repr():
    plan = GRID.plan()
    assert repr(plan).startswith(
        f"<Plan: cost 2^{math.log2(plan.cost):.1f}, peak memory {format_bytes(plan.peak_memory)},"
    )
    assert "cost 2^0.0," in repr(tn.MarkovNetwork([]).plan())


@pytest.mark.parametrize(
    ("call", "culprit"),
    [
        (lambda: GRID.plan(uses=0), "the number of uses must"),
        (lambda: GRID.sample(-1), "the number of samples must"),
        (lambda: GRID.sample(1, seed=True), "the seed must"),
    ],
)
def test_a_bad_number_is_named(call, culprit):
    with pytest.raises(InputError, match=culprit):
        call()

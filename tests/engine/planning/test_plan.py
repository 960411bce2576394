"""Orders, annealing, restarts and pruning, which the small inputs of other tests never set off."""

import itertools
import math
import os
import subprocess
import sys
from random import Random
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import core
from tnformal import engine
from tnformal.engine.planning import plan as planning
from tnformal.engine.planning import tree_search
from tnformal.engine.planning.annealing import anneal
from tnformal.engine.planning.ordering import _links, _peel, _peel_in_rounds, min_fill
from tnformal.engine.planning.pruning import surviving_states
from tnformal.engine.planning.simplifying import reduce
from tnformal.engine.planning.skeleton import Skeleton
from tnformal.engine.planning.tree import measure, merges_from_order
from tnformal.engine.problem import Problem
from tnformal.engine.shortcuts import condensing

SEEDS = st.integers(0, 2**32)


def random_problem(seed, labels, arrays, entries=(1, 2, 3), outputs=0):
    random = np.random.default_rng(seed)
    dims = random.choice([[2], [3], [1, 2, 3], [2, 3, 4]][seed % 4], labels).tolist()
    scopes = [tuple(random.permutation(labels)[: random.integers(1, 4)].tolist()) for _ in range(arrays)]
    values = [random.choice(entries, [dims[label] for label in scope]) for scope in scopes]
    return Problem(values, scopes, dims, tuple(random.permutation(labels)[:outputs].tolist()))


def tensors_of(problem):
    """The factors, and a vector of ones for each label so that none is left out."""
    ones = [tn.Tensor([1] * dim, [str(label)]) for label, dim in enumerate(problem.dims)]
    return ones + [
        tn.Tensor(a, list(map(str, s))) for a, s in zip(problem.arrays, problem.scopes, strict=True)
    ]


def literal_min_fill(skeleton, noise, peeled, may_need):
    """Count every score afresh at every step. The `peeled` labels go first, and may need so many links."""
    weight = skeleton.dims if len(set(skeleton.dims) - {1}) > 1 else [1] * len(skeleton.dims)
    links = {
        pair for scope in (*skeleton.scopes, skeleton.output) for pair in itertools.permutations(scope, 2)
    }
    waiting, order, entries = set().union(*skeleton.scopes) - set(skeleton.output), [], 0

    def near(v):
        return [b for a, b in links if a == v]

    def score(v):
        missing = [pair for pair in itertools.combinations(near(v), 2) if pair not in links]
        return sum(weight[a] * weight[b] for a, b in missing) * noise[v], sum(weight[u] for u in near(v)), v

    while waiting:
        v = peeled[len(order)] if len(order) < len(peeled) else min(waiting, key=score)
        assert (
            v not in peeled
            or sum(pair not in links for pair in itertools.combinations(near(v), 2)) <= may_need
        )
        waiting.remove(v)
        order.append(v)
        entries += math.prod(skeleton.dims[u] for u in [v, *near(v)])
        links = {pair for pair in links if v not in pair} | set(itertools.permutations(near(v), 2))
    return order, entries


def assert_is_tree(merges, leaves):
    assert sorted(node for merge in merges for node in merge) == list(range(2 * leaves - 2))
    assert all(max(merge) < node for node, merge in enumerate(merges, leaves))


@given(SEEDS, st.integers(0, 2), st.booleans(), st.booleans())
def test_min_fill_updates_its_scores_as_if_it_counted_them_again(seed, outputs, noisy, shallow):
    skeleton, random = reduce(random_problem(seed, 14, 20, outputs=outputs)).skeleton, Random(seed)
    noise = [1 + noisy * random.random() for _ in skeleton.dims]
    found = min_fill(skeleton, 1e11, noise if noisy else None, shallow)
    summed = {label for scope in skeleton.scopes for label in scope} - set(skeleton.output)
    peeled, _ = (_peel_in_rounds if shallow else _peel)(_links(skeleton), summed, skeleton.dims)
    assert (found.order, found.entries) == literal_min_fill(skeleton, noise, peeled, 3 * shallow)


def test_a_shallow_order_folds_a_chain_in_halves():
    skeleton = Skeleton(((0,), *((k, k + 1) for k in range(1023)), (1023,)), (2,) * 1024)
    heights = [0] * len(skeleton.scopes)
    for left, right in merges_from_order(skeleton, min_fill(skeleton, 1e11, shallow=True).order):
        heights.append(1 + max(heights[left], heights[right]))
    assert heights[-1] <= 12


@given(SEEDS, st.integers(0, 2))
def test_annealing_changes_the_tree_but_not_the_result(seed, outputs):
    problem = random_problem(seed, 9, 16, outputs=outputs)
    skeleton = reduce(problem).skeleton
    summed = [label for label, dim in enumerate(skeleton.dims) if dim > 1 and label not in skeleton.output]
    merges = anneal(skeleton, measure(skeleton, merges_from_order(skeleton, summed)), 300, Random(seed))
    assert_is_tree(merges, len(skeleton.scopes))
    plan = planning.compile_plan(skeleton, merges)
    assert plan.cost == sum(math.prod(step.left_shape) * step.right_shape[2] for step in plan.steps)
    operands = [item for pair in zip(problem.arrays, problem.scopes, strict=True) for item in pair]
    operands += [item for v, dim in enumerate(problem.dims) for item in (np.ones(dim, dtype=int), [v])]
    assert np.array_equal(engine.contract(problem, plan), np.einsum(*operands, problem.output))


def test_the_search_improves_on_min_fill():
    skeleton = reduce(random_problem(4, 70, 150)).skeleton
    first = tree_search.first_order(skeleton)
    merges = tree_search.find_tree(skeleton, first, passes=30).merges
    assert_is_tree(merges, len(skeleton.scopes))
    assert measure(skeleton, merges).load < measure(skeleton, merges_from_order(skeleton, first.order)).load


def test_a_plan_does_not_depend_on_the_hash_seed():
    script = """
import random, tnformal as tn
random.seed(0)
names = [f"v{i}" for i in range(50)]
model = tn.MarkovNetwork(
    tn.Tensor([[random.random(), 1], [0.3, random.random()]], random.sample(names, 2)) for _ in range(170)
)
with tn.resources(memory=model.plan().peak_memory // 2):
    print(model.plan().cost, model.log_partition(), model.most_probable(), model.sample(3, seed=0))
"""
    outputs = [
        subprocess.check_output([sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    ]
    assert outputs[0] == outputs[1]


@given(SEEDS, st.sampled_from([0, 40, 2**20]))
def test_pruning_reaches_the_fixed_point_of_its_rule(seed, max_bits):
    problem = random_problem(seed, 7, 6, entries=(0, 1, -2))
    left = [set(range(dim)) for dim in problem.dims]
    for _ in range(sum(problem.dims)):
        for array, scope in zip(problem.arrays, problem.scopes, strict=True):
            support = [joint for joint in itertools.product(*(left[v] for v in scope)) if array[joint]]
            for axis, label in enumerate(scope):
                left[label] = {joint[axis] for joint in support}
    expected = {v: sorted(states) for v, states in enumerate(left) if len(states) < problem.dims[v]}
    with mock.patch("tnformal.engine.planning.pruning._MAX_BITS", max_bits):
        found = surviving_states(problem.arrays, Skeleton(tuple(problem.scopes), tuple(problem.dims)))
    assert found == (expected if all(left) else {label: [0] for label in range(7)})


def test_pruning_that_stops_early_rules_out_only_imsurviving_states():
    skeleton = Skeleton(tuple((i, i + 1) for i in range(9)), (12,) * 10)
    increasing = [np.triu(np.ones((12, 12)), 1)] * 9
    full, early = surviving_states(increasing, skeleton), surviving_states(increasing, skeleton, effort=0)
    assert full == {i: [i, i + 1, i + 2] for i in range(10)}
    assert early != full
    assert all(set(full[label]) <= set(states) for label, states in early.items())


@given(SEEDS, st.integers(0, 2))
def test_queries_on_a_pruned_model_speak_of_the_original_states(seed, observed):
    tensors = tensors_of(random_problem(seed, 5, 4, entries=(0, 0, 1, 2, 3)))
    model, names = tn.MarkovNetwork(tensors), list("01234")
    evidence = {name: model.variables[name].states[-1] for name in names[:observed]}
    tensors += [tn.Tensor([0] * state + [1], [name]) for name, state in evidence.items()]
    model, weights = model.given(evidence), core.contract(tensors, names)
    with pytest.MonkeyPatch.context() as patch:
        for module in planning, condensing:
            patch.setattr(module, "is_worth_improving", lambda *_: True)
        assert core.entries(tn.contract(tensors, ["4", "1"])) == core.contract(tensors, ["4", "1"])
        if not any(weights.values()):
            with pytest.raises(tn.errors.ZeroProbabilityError):
                model.marginals()
            return
        for name, marginal in model.marginals().items():
            assert core.entries(marginal) == core.normalize(tensors, [name])
        assert weights[tuple(model.most_probable().values())] == max(weights.values())
        assert all(weights[row] for row in zip(*model.sample(50, seed).values(), strict=True))


def test_pruning_solves_a_model_that_is_far_too_wide():
    implications = [
        tn.Tensor([[1, 1], [0, 2]], [str(a), str(b)]) for a, b in itertools.combinations(range(80), 2)
    ]
    assert tn.MarkovNetwork([tn.Tensor([0, 1], ["0"]), *implications]).partition() == 2 ** len(implications)

import math
from itertools import islice

import numpy as np
import pytest
from hypothesis import given

import tnformal as tn
from tests.oracle import hybrid
from tnformal import strategies
from tnformal.engine.arithmetic.floats import Floats
from tnformal.hybrid import HybridLogicNetwork, moment_matching
from tnformal.hybrid.fitting.descent import Objective
from tnformal.hybrid.fitting.family import Family

PAIRS = [f"x{i} and x{j}" for i in range(9) for j in range(i)]


def steps(family, means, sweeps, start=0.0):
    """Return each step as a position and a weight, and the last weights with their ln Z."""
    weights, taken = np.full(len(means), start), []

    def choose(position, log_odds):
        weights[position] = math.log(means[position] / (1 - means[position])) - log_odds
        taken.append((position, weights[position]))
        return weights[position]

    walk = family.sweeps(weights, [k for k, mean in enumerate(means) if 0 < mean < 1], choose)
    *_, log_partition = [next(walk) for _ in range(sweeps)]
    return taken, weights, log_partition


def assert_literal(family, means, sweeps):
    taken, weights, log_partition = steps(family, means, sweeps)
    formulas, hard = family.start.formulas, family.start.hard
    walked = [position for position, _ in taken[: len(taken) // sweeps]]
    order = [*walked, *hard]
    assert sorted(order) == list(range(len(formulas)))
    assert [position for position, _ in taken] == walked * sweeps
    matching = moment_matching([formulas[k] for k in order], [means[k] for k in order], tolerance=0)
    _, *literal = islice(matching, 1 + len(taken))
    expected = [step.model.weights[step.position] for step in literal]
    expected += expected[-len(walked) :] * sweeps  # it stops after a sweep that changes nothing
    assert [weight for _, weight in taken] == pytest.approx(expected[: len(taken)], abs=1e-9)
    model = HybridLogicNetwork(formulas, hard=hard, weights=weights)
    assert math.exp(log_partition) == pytest.approx(
        sum(hybrid.mass(model, s) for s in hybrid.states(model.atoms))
    )


@pytest.mark.paper("algorithm-4")
@given(strategies.learning_problems(max_formulas=5))
def test_a_sweep_takes_the_steps_of_the_literal_algorithm(problem):
    formulas, columns = problem
    means = hybrid.means(formulas, columns)
    hard = {k: int(mean) for k, mean in enumerate(means) if mean in (0, 1)}
    assert_literal(Family(HybridLogicNetwork(formulas, hard=hard), uses=1), means, sweeps=3)


def test_so_does_a_sweep_in_slices():
    start = HybridLogicNetwork(PAIRS)
    with tn.resources(memory=Family(start, uses=1).plan.peak_memory(True) - 1):
        family = Family(start, uses=1)
        assert family.plan.sliced
        assert_literal(family, [0.3] * len(PAIRS), sweeps=1)


def test_a_sweep_of_a_deep_tree_takes_three_products_a_step(monkeypatch):
    family = Family(HybridLogicNetwork([f"x{k} xor x{k + 1}" for k in range(1100)]), uses=1)
    calls, multiply = [], Floats.multiply
    monkeypatch.setattr(Floats, "multiply", lambda *a, **k: calls.append(k) or multiply(*a, **k))
    _, weights, _ = steps(family, [0.75] * 1100, sweeps=2)
    assert weights == pytest.approx(math.log(3))
    assert calls.count({}) <= (1 + 2 * 3) * len(family.plan.steps)


def test_a_sweep_past_the_range_of_floats():
    family = Family(HybridLogicNetwork(["a", "not a"]), uses=1)
    _, (one, other), log_partition = steps(family, [0.75, 0.25], sweeps=1, start=2000.0)
    assert (one - other, log_partition - other) == pytest.approx((math.log(3), math.log(4)))


@pytest.mark.parametrize(("l2", "expected"), [(0, 0.06 / 0.3), (0.16, 0.06 / 0.5), (7, 0.1)])
def test_the_mismatch_is_in_standard_deviations_of_at_most_one(l2, expected):
    targets = np.array([[0.5, 0.5], [0.9, 0.1]])
    objective = Objective(Family(HybridLogicNetwork(["a", "b"]), uses=1), targets, [0, 1], l2, 1e-8)
    assert objective.mismatch(np.array([0.1 if l2 > 1 else 0.01, -0.06])) == pytest.approx(expected)
    assert objective.loss(5, np.array([2, 10])) == pytest.approx(5 - 2 + 52 * l2)

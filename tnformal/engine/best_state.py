"""The most probable state: a taped max-product pass, walked from the root down."""

from collections.abc import Sequence

import numpy as np

from tnformal.engine.arithmetic.choosing import maximum_for, numeric_kind
from tnformal.engine.arithmetic.entries import Entry
from tnformal.engine.arithmetic.interface import Value
from tnformal.engine.arithmetic.maximum import Maximum
from tnformal.engine.passes import Tape, forward
from tnformal.engine.planning.plan import Plan, prepare
from tnformal.engine.planning.steps import Step, locate
from tnformal.engine.problem import Problem
from tnformal.engine.running import Job, fixed_states


def most_probable(problem: Problem, plan: Plan | None = None) -> list[int] | None:
    """Return a state for each label at which a non-negative product is largest, or None if it is all 0."""
    kind = numeric_kind(problem.arrays)
    (arrays, _, kept), plan = prepare(problem, taped=True, plan=plan)
    arithmetic = maximum_for(plan, kind)
    [(best, states)] = Job(_best_of_slice, _better).run(plan, arrays, [arithmetic])
    if best == (0 if arithmetic.times is np.multiply else -np.inf):
        return None
    return [kept[label][state] if label in kept else state for label, state in enumerate(states)]


def _best_of_slice(
    plan: Plan, leaves: list[Value], arithmetic: Maximum, index: int
) -> tuple[Entry, list[int]]:
    tape: Tape = []
    best, _ = forward(plan.steps, leaves, arithmetic, tape)
    states = best_states(plan.steps, tape, plan.skeleton.dims, arithmetic)
    for label, state in fixed_states(plan, index).items():
        states[label] = state
    return best.item(), states


def _better(
    _: Maximum, one: tuple[Entry, list[int]], other: tuple[Entry, list[int]]
) -> tuple[Entry, list[int]]:
    return other if other[0] > one[0] else one


def best_states(steps: Sequence[Step], tape: Tape, dims: Sequence[int], arithmetic: Maximum) -> list[int]:
    """Return a state for each label at which the product is largest."""
    states = [0] * len(dims)
    for step in reversed(steps):
        a, _, b, _ = tape.pop()
        if step.summed:
            context = 0
            for label in step.labels:
                context = context * dims[label] + states[label]
            batch, row, column = locate(context, step)
            choice = int(arithmetic.times(a[batch, row, :], b[batch, :, column]).argmax())
            for label in reversed(step.summed):
                choice, states[label] = divmod(choice, dims[label])
    return states

"""The most probable state: a taped max-product pass, walked from the root down."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from tnformal.engine.arithmetic.choosing import maximum_for
from tnformal.engine.arithmetic.interface import Value
from tnformal.engine.arithmetic.maximum import Maximum
from tnformal.engine.arithmetic.mixtures import without_sympy
from tnformal.engine.passes import Tape, forward
from tnformal.engine.planning.plan import Plan, prepare
from tnformal.engine.planning.steps import Step, locate
from tnformal.engine.problem import Problem
from tnformal.engine.running import Job, fixed_states

Best: TypeAlias = tuple[Any, list[int]]
"""The rank of the largest product, which is None for 0, and the states that reach it."""


def most_probable(problem: Problem, plan: Plan | None = None) -> list[int] | None:
    """Return a state for each label at which a non-negative product is largest, or None if it is all 0."""
    numbers, kind = without_sympy(problem.arrays)
    (arrays, _, kept), plan = prepare(problem._replace(arrays=numbers), taped=True, plan=plan)
    plan, arithmetic = maximum_for(plan, arrays, kind)
    [(best, states)] = Job(_best_of_slice, _better).run(plan, arrays, [arithmetic])
    if best is None:
        return None
    return [kept[label][state] if label in kept else state for label, state in enumerate(states)]


def _best_of_slice(plan: Plan, leaves: list[Value], arithmetic: Maximum, index: int) -> Best:
    tape: Tape = []
    best, _ = forward(plan.steps, leaves, arithmetic, tape)
    states = best_states(plan.steps, tape, plan.skeleton.dims, arithmetic)
    for label, state in fixed_states(plan, index).items():
        states[label] = state
    return arithmetic.rank(best), states


def _better(_: Maximum, one: Best, other: Best) -> Best:
    return other if other[0] is not None and (one[0] is None or other[0] > one[0]) else one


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

"""The derivatives of a contraction by its arrays, from one pass each way."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from tnformal.engine.arithmetic import wide
from tnformal.engine.arithmetic.choosing import common_denominator, exact_sums, float_sums
from tnformal.engine.arithmetic.entries import Kind, as_entries, kind_of
from tnformal.engine.arithmetic.interface import Arithmetic, Value
from tnformal.engine.passes import Tape, forward, restore
from tnformal.engine.planning.plan import Plan, plan_ahead, prepare
from tnformal.engine.planning.simplifying import expand
from tnformal.engine.planning.steps import Step
from tnformal.engine.problem import Array, Problem
from tnformal.engine.running import Job, add_slices, fixed_states


def derivatives(problem: Problem, positions: Sequence[int]) -> list[Array]:
    """Return the derivative of the sum by each of the arrays at `positions`."""
    # States that a zero rules out stay: the derivative by that very zero lives there.
    (arrays, _, states), plan = prepare(problem, True, plan_ahead(problem, True, 1, use_zeros=False))
    job = Job(partial(derivatives_of_slice, positions, None), add_slices, passes=3)
    if (kind := kind_of(problem.arrays)) is Kind.FLOAT:
        flat = wide.to_entries(float_sums(job, plan, arrays, any(array.min() < 0 for array in arrays)))
    else:
        flat = exact_sums(job, plan, arrays, kind)
    parts = split_derivatives(flat, plan, positions)
    if kind is Kind.RATIONAL:  # all sums were divided by all denominators, but a derivative lacks its own
        parts = [
            as_entries(part.astype(object) * common_denominator(arrays[k]))
            for k, part in zip(positions, parts, strict=True)
        ]
    return [
        expand(part, problem.scopes[k], problem.dims, states)
        for k, part in zip(positions, parts, strict=True)
    ]


def derivatives_of_slice(
    positions: Sequence[int],
    row_steps: Sequence[Step] | None,
    plan: Plan,
    leaves: list[Value],
    arithmetic: Arithmetic,
    index: int,
) -> Array:
    """Collect the sum, and then each derivative with its sliced labels first. `row_steps` serve a batch."""
    steps, rows = (plan.steps, ()) if row_steps is None else (row_steps, (-1,))
    total, *found = both_passes(steps, leaves, arithmetic, positions, rows)
    values, fixed = [total], fixed_states(plan, index)
    for position, (array, note) in zip(positions, found, strict=True):
        if sliced := [label for label in plan.skeleton.scopes[position] if label in fixed]:
            spot = np.zeros([plan.skeleton.dims[label] for label in sliced], np.int64)
            spot[tuple([fixed[label] for label in sliced])] = 1
            (indicator,) = arithmetic.load([spot.reshape(1, -1, 1, *[1] * len(rows))])
            size = plan.skeleton.size(plan.skeleton.scopes[position]) // spot.size
            array, note = arithmetic.multiply(*indicator, array.reshape(1, 1, size, *rows), note)
        values.append((array, note))
    return arithmetic.collect(values)


def split_derivatives(flat: Array, plan: Plan, positions: Sequence[int]) -> list[Array]:
    """Cut what was collected after the sum into arrays with the axes of the plan's leaves, and any rows."""
    parts, start = [], 1
    for position in positions:
        scope = plan.skeleton.scopes[position]
        stored = sorted(scope, key=lambda label: label not in plan.sliced)
        shape = [plan.skeleton.dims[label] for label in stored]
        part = flat[start : (start := start + math.prod(shape))].reshape((*shape, *flat.shape[1:]))
        parts.append(part.transpose([*map(stored.index, scope), *range(len(scope), part.ndim)]))
    return parts


def both_passes(
    steps: Sequence[Step],
    leaves: Sequence[Value],
    arithmetic: Arithmetic,
    positions: Sequence[int],
    rows: tuple[int, ...],
) -> list[Value]:
    """Return the sum, then its derivative by each leaf at `positions`. `rows` is (-1,) in a batch.

    The derivative by one operand of a step is that by its result, times the other operand.
    """
    if not positions:
        return [forward(steps, leaves, arithmetic)]
    tape: Tape = []
    total = forward(steps, leaves, arithmetic, tape)
    shapes = [(*array.shape[: array.ndim - len(rows)], *rows) for array, _ in leaves]
    shapes += [step.shape for step in steps]
    needed = set(positions)
    for node, step in enumerate(steps, len(leaves)):
        if step.left in needed or step.right in needed:
            needed.add(node)
    found = {len(shapes) - 1: arithmetic.ones(1)}
    for node, step in reversed(list(enumerate(steps, len(leaves)))):
        a, a_note, b, b_note = tape.pop()
        if node in needed:
            upper, note = found.pop(node)
            upper = upper.reshape(*step.left_shape[:2], step.right_shape[2], *rows)
            if step.left in needed:
                da, da_note = arithmetic.multiply(upper, note, b.swapaxes(1, 2), b_note)
                found[step.left] = restore(da, step.left_axes, shapes[step.left]), da_note
            if step.right in needed:
                db, db_note = arithmetic.multiply(a.swapaxes(1, 2), a_note, upper, note)
                found[step.right] = restore(db, step.right_axes, shapes[step.right]), db_note
    return [total, *map(found.__getitem__, positions)]

"""Replacing vectors one after another, each from the contraction of everything else.

A depth-first walk of the plan's tree carries the derivative down and recomputes each node on its way up. So
every vector sees the new values of those before it, and a sweep costs one reverse and one forward pass.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from typing import TypeAlias

import numpy as np

from tnformal.engine.arithmetic import wide
from tnformal.engine.arithmetic.choosing import WIDE_GROWTH
from tnformal.engine.arithmetic.entries import Entry
from tnformal.engine.arithmetic.floats import Floats, WideningError
from tnformal.engine.arithmetic.interface import Arithmetic, Value
from tnformal.engine.contraction import contract
from tnformal.engine.passes import restore
from tnformal.engine.planning.plan import Plan, prepare
from tnformal.engine.planning.steps import Step
from tnformal.engine.problem import Array, Problem

Update: TypeAlias = Callable[[int, Array], Array]
"""Takes a vector's position and the logarithms of the derivative by it, and returns the new vector."""

_GROWTH = 4  # beside every node, the walk holds an operand and a derivative, with its copy, along one path


def sweeps(problem: Problem, positions: Collection[int], update: Update, plan: Plan) -> Iterator[Entry]:
    """Update the vectors at `positions` again and again, and yield the contraction after each sweep.

    The entries are non-negative floats. Each of these vectors has all of its states, and at least two.
    """
    arrays = list(problem.arrays)

    def replace(position: int, logarithms: Array) -> Array:
        arrays[position] = update(position, logarithms)
        return arrays[position]

    (leaves, _, _), plan = prepare(problem, taped=True, plan=plan)
    if can_walk(plan):
        arithmetic = Floats(roomy=plan.fits(True, _GROWTH * WIDE_GROWTH))
        with suppress(WideningError):
            yield from _walks(plan.steps, arithmetic.load(leaves), set(positions), replace, arithmetic)
    while True:  # slices share no nodes, so here each entry of a derivative takes a contraction of its own
        for position in positions:
            derivative = []
            for one_hot in np.eye(len(arrays[position])):
                arrays[position] = one_hot
                derivative.append(contract(problem._replace(arrays=arrays), plan).item())
            replace(position, wide.logarithms(np.array(derivative)))
        yield contract(problem._replace(arrays=arrays), plan).item()


def can_walk(plan: Plan) -> bool:
    """Whether the whole tree fits in memory, so that a sweep is cheap."""
    return not plan.sliced and plan.fits(True, _GROWTH)


def _walks(
    steps: Sequence[Step], nodes: list[Value], positions: set[int], update: Update, arithmetic: Arithmetic
) -> Iterator[Entry]:
    count, multiply = len(nodes), arithmetic.multiply
    shapes = [array.shape for array, _ in nodes] + [step.shape for step in steps]
    changes = [leaf in positions for leaf in range(count)]

    def stack(node: int, axes: tuple[int, ...], shape: tuple[int, ...]) -> Value:
        array, note = nodes[node]
        return array.reshape(shapes[node]).transpose(axes).reshape(shape), note

    def visit(node: int, derivative: Value) -> Iterator[tuple[int, Value]]:
        """Yield the children to visit, with their derivatives, and then bring the node up to date."""
        if node < count:
            vector = update(node, wide.logarithms(wide.to_entries(arithmetic.collect([derivative]))))
            nodes[node] = arithmetic.load([vector])[0]
            return
        left, right, left_axes, right_axes, left_shape, right_shape, *_ = steps[node - count]
        upper, note = derivative[0].reshape(left_shape[0], left_shape[1], right_shape[2]), derivative[1]
        if changes[left]:
            b, b_note = stack(right, right_axes, right_shape)
            b, b_note = multiply(upper, note, b.mT, b_note)
            yield left, (restore(b, left_axes, shapes[left]), b_note)
        a, a_note = stack(left, left_axes, left_shape)
        if changes[right]:
            b, b_note = multiply(a.mT, a_note, upper, note)
            yield right, (restore(b, right_axes, shapes[right]), b_note)
        nodes[node] = multiply(a, a_note, *stack(right, right_axes, right_shape))

    for left, right, left_axes, right_axes, left_shape, right_shape, *_ in steps:
        nodes.append(multiply(*stack(left, left_axes, left_shape), *stack(right, right_axes, right_shape)))
        changes.append(changes[left] or changes[right])
    while True:
        path = [visit(len(nodes) - 1, arithmetic.ones(1))] if changes[-1] else []
        while path:
            if child := next(path[-1], None):
                path.append(visit(*child))
            else:
                path.pop()
        yield wide.to_entries(arithmetic.collect([nodes[-1]])).item()

"""Running a plan: forward to the result, and in reverse to the marginals."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, TypeAlias

from tnformal.engine.arithmetic.interface import Arithmetic, Value
from tnformal.engine.planning.steps import Step
from tnformal.engine.problem import Array

_SMALL = 1024  # entries; copying so few takes less time than one more product

Tape: TypeAlias = list[tuple[Array, Any, Array, Any]]
"""The operands of each step, as stacks of matrices with their notes."""


def forward(
    steps: Sequence[Step], leaves: Sequence[Value], arithmetic: Arithmetic, tape: Tape | None = None
) -> Value:
    """Return the root's value. The operands are freed along the way, unless a `tape` keeps them."""
    nodes: list[Any] = list(leaves)
    multiply = arithmetic.multiply
    for left, right, left_axes, right_axes, left_shape, right_shape, shape, _, _ in steps:
        (a, a_note), (b, b_note) = nodes[left], nodes[right]
        nodes[left] = nodes[right] = None
        a = a.transpose(left_axes).reshape(left_shape)
        b = b.transpose(right_axes).reshape(right_shape)
        if tape is not None:
            tape.append((a, a_note, b, b_note))
        a, note = multiply(a, a_note, b, b_note)
        nodes.append((a.reshape(shape), note))
    root: Value = nodes[-1]
    return root


def total_and_marginals(
    steps: Sequence[Step],
    dims: Sequence[int],
    leaves: Sequence[Value],
    arithmetic: Arithmetic,
    labels: Sequence[int],
    inputs: int = 0,
) -> tuple[Value, dict[int, Value], list[Value]]:
    """Return the contraction to a number and to each of `labels`, and its derivatives by so many leaves.

    The derivative by a node is the contraction of everything else, so a node times its derivative is the
    marginal on the node's labels. Each label is read off at the step that sums it.
    """
    tape: Tape = []
    total = forward(steps, leaves, arithmetic, tape)
    wanted = set(labels)
    count = len(leaves)
    needed = [leaf < inputs for leaf in range(count)]
    shapes = [array.shape for array, _ in leaves]
    for step in steps:
        shapes.append(step.shape)
        needed.append(needed[step.left] or needed[step.right] or not wanted.isdisjoint(step.summed))
    multiply = arithmetic.multiply
    derivatives = {len(needed) - 1: arithmetic.ones(1)}
    marginals: dict[int, Value] = {}
    for node in range(len(needed) - 1, count - 1, -1):
        a, a_note, b, b_note = tape.pop()
        if not needed[node]:
            continue
        left, right, left_axes, right_axes, left_shape, right_shape, _, _, summed = steps[node - count]
        upper, note = derivatives.pop(node)
        upper = upper.reshape(left_shape[0], left_shape[1], right_shape[2])
        read_here = not wanted.isdisjoint(summed)
        if needed[right]:
            db, db_note = multiply(a.mT, a_note, upper, note)
            derivatives[right] = restore(db, right_axes, shapes[right]), db_note
        batch, k, _ = right_shape
        # Either operand and its derivative give the marginal. The right one is larger, but may be at hand.
        if read_here and needed[right] and not needed[left] and (batch == 1 or b.size <= _SMALL):
            if batch > 1:
                b, db = b.swapaxes(0, 1), db.swapaxes(0, 1)
            joint = multiply(b.reshape(k, 1, -1), b_note, db.reshape(k, -1, 1), db_note)
        elif needed[left] or read_here:
            da, da_note = multiply(upper, note, b.mT, b_note)
            if needed[left]:
                derivatives[left] = restore(da, left_axes, shapes[left]), da_note
            if read_here:
                joint = multiply(a.reshape(-1, 1, k).T, a_note, da.reshape(1, -1, k).T, da_note)
        if read_here and len(summed) == 1:
            marginals[summed[0]] = joint
        elif read_here:
            _split(joint, summed, dims, arithmetic, marginals)
    return total, marginals, [derivatives[leaf] for leaf in range(inputs)]


def restore(stack: Array, axes: tuple[int, ...], shape: tuple[int, ...]) -> Array:
    """Put the entries of a stack of matrices back in the order of the node that it was made from."""
    inverse = _inverse(axes)
    return stack.reshape([shape[axis] for axis in axes]).transpose(inverse) if inverse else stack


@lru_cache(maxsize=4096)
def _inverse(axes: tuple[int, ...]) -> list[int] | None:
    """Return the inverse of a permutation, or None for the identity."""
    return None if list(axes) == sorted(axes) else sorted(range(len(axes)), key=axes.__getitem__)


def _split(
    joint: Value,
    labels: Sequence[int],
    dims: Sequence[int],
    arithmetic: Arithmetic,
    marginals: dict[int, Value],
) -> None:
    """Sum a joint marginal down to each of its labels, by halves."""
    if len(labels) == 1:
        marginals[labels[0]] = joint
        return
    half = len(labels) // 2
    array, note = joint
    matrix = array.reshape(1, math.prod([dims[label] for label in labels[:half]]), -1)
    for part, stack in (labels[:half], matrix), (labels[half:], matrix.mT):
        ones = arithmetic.ones(stack.shape[2])
        _split(arithmetic.multiply(stack, note, *ones), part, dims, arithmetic, marginals)

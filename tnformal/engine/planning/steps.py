"""From a contraction tree to steps: each is one batched matrix product, with its axes worked out ahead."""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple, TypeAlias

from tnformal.engine.planning.tree import Product
from tnformal.engine.problem import Array, Scope

_Geometry: TypeAlias = tuple[Scope, Scope, tuple[int, int, int], tuple[int, int, int], tuple[int, ...]]


class Step(NamedTuple):
    """Multiply node `left`, as (batch, rows, summed), by node `right`, as (batch, summed, columns)."""

    left: int
    right: int
    left_axes: tuple[int, ...]
    right_axes: tuple[int, ...]
    left_shape: tuple[int, int, int]
    right_shape: tuple[int, int, int]
    shape: tuple[int, ...]
    """The result's, with an axis for each label."""
    labels: Scope
    """The result's: batch, rows, columns."""
    summed: Scope


def lay_out(products: Sequence[Product], dims: Sequence[int]) -> list[Step]:
    """Work out the axes and shapes that make each product one of matrices."""
    dim, steps = list(dims).__getitem__, []
    geometries: dict[_Geometry, _Geometry] = {}  # shared, as a large network repeats a few
    for left, right, small, large, labels, summed, _ in products:
        first_column = len(small) - len(summed)
        first_row = first_column - (len(labels) + len(summed) - len(large))
        shape = tuple(map(dim, labels))
        batch, terms = prod(shape[:first_row]), prod(map(dim, summed))
        geometry = (
            tuple(map(small.index, labels[:first_column] + summed)),
            tuple(map(large.index, labels[:first_row] + summed + labels[first_column:])),
            (batch, prod(shape[first_row:first_column]), terms),
            (batch, terms, prod(shape[first_column:])),
            shape,
        )
        fields = left, right, *geometries.setdefault(geometry, geometry), labels, summed
        steps.append(tuple.__new__(Step, fields))
    return steps


def locate(context: Array | int, step: Step) -> tuple[Array | int, Array | int, Array | int]:
    """Return the batch, row and column at which a step puts this joint state of its labels."""
    rest, column = divmod(context, step.right_shape[2])
    batch, row = divmod(rest, step.left_shape[1])
    return batch, row, column

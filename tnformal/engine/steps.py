"""From a contraction tree to steps: each is one batched matrix product, with its axes worked out ahead."""

from math import prod
from typing import NamedTuple, TypeAlias

from tnformal.engine.layout import Layout, Scope, count_ends
from tnformal.engine.tree import Merges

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


def compile_steps(layout: Layout, merges: Merges) -> tuple[list[Step], int]:
    """Lay out each merge, and count the multiplications. A label is summed once no other node holds it."""
    dim = layout.dims.__getitem__
    scopes = list(layout.scopes)
    sizes = [prod(map(dim, scope)) for scope in scopes]
    ends = count_ends(scopes, layout.output, len(layout.dims))
    steps, operations = [], 0
    geometries: dict[_Geometry, _Geometry] = {}  # shared, as a large network repeats a few
    for left, right in merges:
        # The larger operand keeps its axes in order and innermost, so that copies move long runs.
        if sizes[left] > sizes[right]:
            left, right = right, left
        small, large = scopes[left], scopes[right]
        batch, summed, columns = [], [], []
        b = k = 1
        for label in large:
            if label not in small:
                columns.append(label)
            elif ends[label] > 2:
                ends[label] -= 1
                batch.append(label)
                b *= dim(label)
            else:
                summed.append(label)
                k *= dim(label)
        m, n = sizes[left] // (b * k), sizes[right] // (b * k)
        rows = [label for label in small if label not in large] if m > 1 else []
        labels = (*batch, *rows, *columns)
        geometry = (
            tuple(map(small.index, batch + rows + summed)),
            tuple(map(large.index, batch + summed + columns)),
            (b, m, k),
            (b, k, n),
            tuple(map(dim, labels)),
        )
        steps.append(Step(left, right, *geometries.setdefault(geometry, geometry), labels, tuple(summed)))
        scopes.append(labels)
        sizes.append(b * m * n)
        operations += b * m * k * n
    return steps, operations

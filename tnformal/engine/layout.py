"""A contraction as plain data: which labels each array has, how long they are, and which stay open."""

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from tnformal.engine.entries import Array

Scope: TypeAlias = tuple[int, ...]


class Layout(NamedTuple):
    """All that a plan depends on. Labels are positions in `dims`."""

    scopes: tuple[Scope, ...]
    dims: tuple[int, ...]
    output: Scope = ()

    def size(self, labels: Sequence[int] | frozenset[int]) -> int:
        """Return the number of joint states of `labels`."""
        return math.prod(map(self.dims.__getitem__, labels))


def regularize(
    arrays: Sequence[Array], scopes: Sequence[Scope], dims: Sequence[int], output: Scope = ()
) -> tuple[list[Array], Layout]:
    """Restate a contraction so that each of its steps is a matrix product.

    Axes of length 1 go, and vectors of ones are added until every other label has two ends: in two arrays,
    or in one array and the output.
    """
    arrays, scopes = list(arrays), list(scopes)
    if 1 in dims:
        for i, array in enumerate(arrays):
            if 1 in array.shape:
                arrays[i] = array.squeeze()
                scopes[i] = tuple([label for label in scopes[i] if dims[label] > 1])
        output = tuple([label for label in output if dims[label] > 1])
    ends = count_ends(scopes, output, len(dims))
    ones: dict[int, Array] = {}
    for label, count in enumerate(ends):
        if count < 2 and (dim := dims[label]) > 1:
            if dim not in ones:
                ones[dim] = np.ones(dim, dtype=np.int64)
            arrays += [ones[dim]] * (2 - count)
            scopes += [(label,)] * (2 - count)
    if not arrays:
        arrays, scopes = [np.ones((), dtype=np.int64)], [()]
    return arrays, Layout(tuple(scopes), tuple(dims), output)


def count_ends(scopes: Sequence[Scope], output: Scope, labels: int) -> list[int]:
    """Count, for each label, the arrays that hold it; the output counts as one more."""
    ends = [0] * labels
    for scope in (*scopes, output):
        for label in scope:
            ends[label] += 1
    return ends

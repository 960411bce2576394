"""Positions in flat arrays, worked out for many small arrays at once."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from tnformal.engine.problem import Array, Scope


def padded(scopes: Sequence[Scope]) -> Array:
    """Return a row for each scope, with -1 in front.

    >>> padded([(4,), (2, 3)]).tolist()
    [[-1, 4], [2, 3]]
    """
    lengths = np.fromiter(map(len, scopes), np.int64, len(scopes))
    rows = np.full((len(scopes), lengths.max()), -1)
    rows[np.arange(rows.shape[1])[::-1] < lengths[:, None]] = np.fromiter(chain.from_iterable(scopes), int)
    return rows


def strides(scopes: Array, axes: Array, dims: Array) -> Array:
    """Return the stride of each scope's array along each label in its row of `axes`, or 0 if it lacks that.

    >>> strides(np.array([[0, 2]]), np.array([[2, 1, 0]]), np.array([3, 4, 5])).tolist()
    [[1, 0, 5]]
    """
    # With the axes first, each call of numpy runs along all of the scopes.
    held, wanted = (np.ascontiguousarray(np.moveaxis(labels, -1, 0)) for labels in (scopes, axes))
    found, sizes = np.zeros((len(wanted), *held.shape[1:]), np.int64), np.ones(held.shape[1:], np.int64)
    for labels in held[::-1]:
        np.copyto(found, sizes, where=wanted == labels)
        sizes *= dims[labels]
    return np.moveaxis(found, 0, -1)


def walk(shapes: Array, starts: Array, steps: Array) -> Array:
    """List the positions of all entries of each shape in turn, the last axis fastest.

    >>> walk(np.array([[1, 2], [2, 3]]), np.array([10, 20]), np.array([[0, 5], [1, 2]])).tolist()
    [10, 15, 20, 22, 24, 21, 23, 25]
    """
    # A position differs from the one before by what its slowest moving axis adds, less what the others undo.
    undone = (shapes - 1) * steps
    jumps = steps + undone - undone[:, ::-1].cumsum(axis=1)[:, ::-1]
    differences, counts = starts.copy(), np.ones(len(shapes), np.int64)
    differences[1:] -= (starts + undone.sum(axis=1))[:-1]
    for lengths, jump in zip(shapes.T, jumps.T, strict=True):
        repeats = lengths.repeat(counts)
        longer = jump.repeat(counts := counts * lengths)
        longer[repeats.cumsum() - repeats] = differences
        differences = longer
    return differences.cumsum()


def ranges(starts: Array | int, sizes: Array) -> Array:
    """Join the ranges of these sizes.

    >>> ranges(np.array([7, 0]), np.array([2, 3])).tolist()
    [7, 8, 0, 1, 2]
    """
    shifts = (starts + sizes - sizes.cumsum()).repeat(sizes)
    return np.asarray(np.arange(len(shifts)) + shifts)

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
    shapes = dims[scopes]
    own = shapes[..., ::-1].cumprod(axis=-1)[..., ::-1] // shapes
    return np.asarray(((axes[..., None] == scopes[..., None, :]) @ own[..., None])[..., 0])


def walk(shapes: Array, starts: Array, steps: Array) -> Array:
    """List the positions of all entries of each shape in turn, the last axis fastest.

    >>> walk(np.array([[1, 2], [2, 3]]), np.array([10, 20]), np.array([[0, 5], [1, 2]])).tolist()
    [10, 15, 20, 22, 24, 21, 23, 25]
    """
    owners, positions = np.arange(len(shapes)), starts
    for lengths, step in zip(shapes.T, steps.T, strict=True):
        repeats = lengths[owners]
        owners = owners.repeat(repeats)
        positions = positions.repeat(repeats) + ranges(0, repeats) * step[owners]
    return positions


def ranges(starts: Array | int, sizes: Array) -> Array:
    """Join the ranges of these sizes.

    >>> ranges(np.array([7, 0]), np.array([2, 3])).tolist()
    [7, 8, 0, 1, 2]
    """
    shifts = (starts + sizes - sizes.cumsum()).repeat(sizes)
    return np.asarray(np.arange(len(shifts)) + shifts)

"""Boxes and segments in the plane, as arrays whose last axis holds x and y."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Points: TypeAlias = NDArray[np.float64]


def overlaps(centre: Points, size: Points, centres: Points, sizes: Points) -> NDArray[np.bool_]:
    """Whether boxes meet. The arguments broadcast."""
    near = 2 * abs(centre - centres) < size + sizes
    return np.asarray(near[..., 0] & near[..., 1])


def crosses(start: Points, end: Points, centres: Points, sizes: Points) -> NDArray[np.bool_]:
    """Whether a segment meets a box, which is so unless an axis or the segment's normal separates them."""
    span, offset = end - start, centres - (start + end) / 2
    aside = abs(span[..., 0] * offset[..., 1] - span[..., 1] * offset[..., 0])
    reach = abs(span[..., 0]) * sizes[..., 1] + abs(span[..., 1]) * sizes[..., 0]
    return np.asarray(overlaps((start + end) / 2, abs(span), centres, sizes) & (2 * aside < reach))


def directions(angles: Points) -> Points:
    """Return the unit vector at each angle."""
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def to_border(size: Points, direction: Points) -> Points:
    """Return the multiple of `direction` that leads from the centre of a box to its border."""
    return np.asarray((size / 2 / np.maximum(abs(direction), 1e-9)).min(axis=-1))


def clearing_scale(centres: Points, sizes: Points) -> float:
    """Return the least factor on the distances at which no two boxes meet."""
    first, second = np.triu_indices(len(centres), 1)
    return float(to_border(sizes[first] + sizes[second], centres[first] - centres[second]).max(initial=0))

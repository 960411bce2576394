"""How much memory and work a contraction may take."""

import math
import os
from collections.abc import Sequence
from functools import cache

import numpy as np

from tnformal.engine.entries import Array
from tnformal.errors import LimitError

MAX_AXES = 64  # of a numpy array
MAX_COST = 1e12
ENTRY_BYTES = 8


@cache
def memory_limit() -> int:
    """Return the bytes that a contraction may take."""
    return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2


def require_room(shape: Sequence[int]) -> None:
    """Refuse an array of this shape if it cannot be held."""
    if len(shape) > MAX_AXES:
        raise LimitError(
            f"one tensor cannot have {len(shape)} variables, only {MAX_AXES}; keep it as a network"
        )
    size = math.prod(shape)
    if size * ENTRY_BYTES > memory_limit():
        raise LimitError(
            f"a tensor of 2^{math.log2(size):.1f} entries does not fit in memory; keep it as a network"
        )


def zeros(shape: Sequence[int]) -> Array:
    """Allocate an integer array, if there is room."""
    require_room(shape)
    return np.zeros(shape, dtype=np.int64)

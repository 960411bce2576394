"""Newton's method for the clique tables of the largest entropy that have given means.

The simplex method walks from corner to corner, and takes minutes where cliques have many. A step here is
one sparse factorization, which is near linear along a junction tree.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from tnformal.engine import Array
from tnformal.hybrid.fitting.clique_tables import Tables
from tnformal.hybrid.fitting.interruptible import interruptibly

_STEPS = 50
_LONGEST = 2  # the largest change of an entry's logarithm in one step
_RIDGE = 1e-13  # equations may repeat each other


class Centring(NamedTuple):
    """The smallest entry, the largest error of an equation, and the direction in which the weights moved."""

    smallest: float
    error: float
    drift: Array


def centrings(tables: Tables, point: Array) -> Iterator[Centring]:
    """Yield each step. On a face, the entries off it tend to 0 and the drift to the face's normal."""
    from scipy.sparse import diags_array, vstack

    system = vstack([tables.rates, tables.agreement]).tocsr()
    targets, entries = np.concatenate([point, tables.totals]), np.full(system.shape[1], 0.125)
    for _ in range(_STEPS):
        curvature = system @ diags_array(entries) @ system.T
        curvature += diags_array(_RIDGE * np.where(curvature.diagonal(), curvature.diagonal(), 1))
        try:
            step = interruptibly(_solve, curvature.tocsc(), targets - system @ entries)
        except RuntimeError:  # singular in floats
            return
        change = system.T @ step
        if not np.isfinite(change).all():
            return
        entries = entries * np.exp(change * _LONGEST / max(_LONGEST, np.abs(change).max()))
        yield Centring(entries.min(), np.abs(targets - system @ entries).max(), step[: len(point)])


def _solve(matrix: Any, right: Array) -> Array:
    """Solve a positive definite system. SuperLU frees its factors only on the thread that made them."""
    from scipy.sparse.linalg import splu

    factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return np.asarray(factors.solve(right))

"""The relaxation as a linear and an integer program, for SciPy's HiGHS. Both minimize the losses."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize, sparse

from tnformal.engine import Array
from tnformal.hybrid.fitting.interruptible import interruptibly
from tnformal.queries.best.polytope import Polytope
from tnformal.queries.bounding.clock import punctually

_SCALE = 16  # HiGHS stops at a gap of 1e-6, which this brings below the next
_DOUBT = 1e-7


def solve_linear(polytope: Polytope, seconds: float) -> tuple[Array, Array] | None:
    """Return the best share of each column and the best further shifts, or None if HiGHS gave up."""
    matrix, totals = _equations(polytope)
    options = {"time_limit": seconds}
    result = _run(optimize.linprog, polytope.losses, A_eq=matrix, b_eq=totals, options=options)
    if result.x is None or not result.success:
        return None
    return result.x, result.eqlin.marginals[: len(polytope.tied)]


def solve_integer(polytope: Polytope, nodes: int | None, seconds: float) -> tuple[Array | None, float]:
    """Return the best columns found, if any, and an upper bound, which rests on the tolerances of HiGHS."""
    matrix, totals = _equations(polytope)
    result = _run(
        optimize.milp,
        _SCALE * polytope.losses,
        constraints=optimize.LinearConstraint(matrix, totals, totals),
        integrality=np.arange(len(polytope.logs)) < len(polytope.states),  # the entries follow
        bounds=optimize.Bounds(0, 1),
        options={"mip_rel_gap": 0, "node_limit": nodes, "time_limit": seconds},
    )
    if result.x is None or not math.isfinite(result.mip_dual_bound):
        return result.x, polytope.upper
    return result.x, polytope.upper - result.mip_dual_bound / _SCALE + _DOUBT


def _run(solver: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """HiGHS can miss its own time limit by seconds."""
    return punctually(lambda: interruptibly(solver, *arguments, **options), awaited_at_exit=True)


def _equations(polytope: Polytope) -> tuple[Any, Array]:
    """The entries of a row add up to its state, and the states of a label to 1."""
    rows, width, count = len(polytope.tied), len(polytope.logs), len(polytope.states)
    tied = sparse.csr_array((np.ones(rows), (np.arange(rows), polytope.tied)), shape=(rows, width))
    labels = polytope.groups[:count]
    sums = sparse.csr_array((np.ones(count), (labels, np.arange(count))), shape=(labels[-1] + 1, width))
    return sparse.vstack([polytope.ties - tied, sums]), np.repeat([0.0, 1.0], [rows, sums.shape[0]])

"""When Algorithm 4 converges: the means must lie in the relative interior of a polytope (erratum B5).

Its vertices are the values that the formulas take together under the hard rules. They may be exponentially
many, so the linear program asks for those it needs: the farthest in a direction is a most probable state.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeAlias

import numpy as np

from tnformal.engine.entries import Array, Entry
from tnformal.errors import EntryError, LimitError
from tnformal.hybrid.hybrid_logic_network import HybridLogicNetwork, activation
from tnformal.hybrid.likelihood import checked_means
from tnformal.hybrid.moment_matching import initial_network
from tnformal.hybrid.probabilistic_entailment import hard_formula
from tnformal.logical import holds, is_satisfiable
from tnformal.logical.formula import Formulas, as_formulas
from tnformal.probabilistic.markov_network import MarkovNetwork

MARGIN = 1e-9

Farthest: TypeAlias = Callable[[Array], Array]
"""Returns a vertex of the polytope that lies farthest in the given direction."""


def has_finite_weights(formulas: Formulas, means: Iterable[Entry]) -> bool:
    """Whether a Hybrid Logic Network on these formulas has exactly these means.

    The program runs in floats: means within about 1e-9 of the polytope's boundary count as lying on it.

    >>> has_finite_weights(["a", "a and b"], [0.5, 0.25]), has_finite_weights(["a", "a and b"], [0.5, 0.5])
    (True, False)
    """
    formulas = as_formulas(formulas)
    means = checked_means(formulas, means)
    if symbolic := [mean for mean in means if getattr(mean, "free_symbols", None)]:
        raise EntryError(f"a linear program needs numbers, not the mean {symbolic[0]}")
    start = initial_network(formulas, means)
    if not is_satisfiable(hard_formula(start)):
        return False
    if len(start.hard) == len(formulas):
        return True
    farthest = partial(_farthest_vertex, start)
    return _is_inside(np.array(means, dtype=float), _spanning_vertices(farthest, len(formulas)), farthest)


def _farthest_vertex(start: HybridLogicNetwork, direction: Array) -> Array:
    weights = (direction / (np.abs(direction).max() or 1)).tolist()
    pull = map(activation, start.statistic.heads, weights)
    state = MarkovNetwork([*start.network.tensors, *pull], start.statistic.arguments).most_probable()
    return np.array([holds(formula, state) for formula in start.formulas], dtype=float)


def _spanning_vertices(farthest: Farthest, size: int) -> Array:
    """Return vertices that span the polytope's affine hull, so that their average is well inside it."""
    vertices, unexplored = [], np.eye(size)
    while len(unexplored):
        direction = unexplored[0]
        top, bottom = farthest(direction), farthest(-direction)
        vertices += [top, bottom]
        explored = top - bottom if direction @ (top - bottom) > MARGIN else direction
        unexplored = np.linalg.svd([unexplored @ explored])[2][1:] @ unexplored  # what is orthogonal to it
    return np.unique(vertices, axis=0)


def _is_inside(point: Array, vertices: Array, farthest: Farthest) -> bool:
    """Whether the ray from the centre of `vertices` through `point` goes on within the polytope."""
    centre = vertices.mean(axis=0)
    ray = point - centre
    while True:
        stretch, normal = _longest_stretch(vertices - centre, ray)
        if stretch > 1 + MARGIN:
            return True
        vertex = farthest(normal)
        separated = normal @ (vertex - centre) <= (1 + MARGIN) * (normal @ ray)
        if separated or (vertices == vertex).all(axis=1).any():
            return False
        vertices = np.vstack([vertices, vertex])


def _longest_stretch(corners: Array, ray: Array) -> tuple[float, Array]:
    """Return the largest s <= 2 with s * ray in the hull of 0 and `corners`, and the hull's normal."""
    from scipy.optimize import linprog

    count = len(corners)
    result = linprog(
        c=[0] * count + [-1],
        A_eq=np.column_stack([corners.T, -ray]),
        b_eq=np.zeros(len(ray)),
        A_ub=[[1] * count + [0]],
        b_ub=[1],
        bounds=[(0, None)] * count + [(0, 2)],
        options={"primal_feasibility_tolerance": MARGIN / 10, "dual_feasibility_tolerance": MARGIN / 10},
    )
    if not result.success or result.fun is None:
        raise LimitError(f"the linear program for {len(ray)} means found no answer: {result.message}")
    return -result.fun, result.eqlin.marginals

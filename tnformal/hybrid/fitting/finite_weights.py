"""When Algorithm 4 converges: the means must lie in the relative interior of a polytope (erratum B5).

Its vertices are the values that the formulas take together under the hard rules. They may be exponentially
many. Where the formulas are many and their network is narrow, tables on its cliques do without them.
Otherwise a dense linear program asks for those it needs: the farthest in a direction is a most probable
state.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from tnformal.engine import Array, Entry
from tnformal.errors import LimitError, ZeroProbabilityError
from tnformal.hybrid.fitting.centring import centrings
from tnformal.hybrid.fitting.clique_tables import Tables
from tnformal.hybrid.fitting.family import Family
from tnformal.hybrid.fitting.interruptible import interruptibly
from tnformal.hybrid.likelihood import numeric_means
from tnformal.hybrid.moment_matching import initial_network
from tnformal.hybrid.parameters import formulas_beside
from tnformal.logical.syntax.formula import Formulas

MARGIN = 1e-9
_NOISE = 1e-7  # a singular value or a share of a normal that is smaller counts as 0
_MASS = 1e6  # of a clique's table, so that the margin is far above the solver's tolerance
_ROUNDING = 1e-12  # a distance between means that is smaller counts as 0
_GRID = 840  # a multiple of the small whole numbers that most normals consist of
_MAX_ENTRIES = 500_000

Farthest: TypeAlias = Callable[[Array], Array]
"""Returns a vertex of the polytope that lies farthest in the given direction."""

Place: TypeAlias = Literal["inside", "boundary", "outside"]


class Location(NamedTuple):
    """Where means lie and, unless inside, the positions of the formulas in an inequality that shows it."""

    place: Place
    involved: Sequence[int] = ()


def has_finite_weights(formulas: Formulas, means: Iterable[Entry]) -> bool:
    """Whether a Hybrid Logic Network on these formulas has exactly these means.

    The program runs in floats: means within about 1e-9 of the polytope's boundary count as lying on it.

    >>> has_finite_weights(["a", "a and b"], [0.5, 0.25]), has_finite_weights(["a", "a and b"], [0.5, 0.5])
    (True, False)
    """
    formulas = formulas_beside(formulas, means)
    means = numeric_means(formulas, means)
    family = Family(initial_network(formulas, means), uses=len(formulas))
    try:
        location = locate_means(family, range(len(formulas)), np.array(means, float), np.zeros(len(means)))
    except ZeroProbabilityError:
        return False
    return location.place == "inside"


def locate_means(family: Family, positions: Sequence[int], means: Array, weights: Array) -> Location:
    """Locate the means at `positions`. The better `weights` match them, the fewer vertices are asked for."""
    if tables := family.tables(positions, _affordable(len(positions), dense=True)):
        place, normal = locate_on_cliques(family, tables, positions, means[positions])
        if place:
            return _location(place, positions, normal)
    axes = np.eye(len(means))[positions]
    return _locate(family, axes, means[positions], _nearby(family, axes, weights), positions)


def locate_rows(family: Family, positions: Sequence[int], rows: Array, weights: Array) -> Location:
    """Locate the means at `positions` of data with these rows, however often each was seen.

    A face that holds the means holds every row, so only directions in which the rows agree can show one.
    """
    values = rows[:, positions]
    if tables := family.tables(positions, _affordable(len(positions), dense=len(rows) < 2 * len(positions))):
        place, normal = locate_on_cliques(family, tables, positions, values.mean(axis=0))
        shown = np.flatnonzero(normal)
        if place == "inside" or (place == "boundary" and np.ptp(values[:, shown] @ normal[shown]) < _NOISE):
            return _location(place, positions, normal)
    directions = _flat_directions(values)
    axes = directions @ np.eye(rows.shape[1])[positions]
    if not len(axes):
        return Location("inside")
    point = axes @ rows[0]
    return _locate(family, axes, point, np.vstack([point, _nearby(family, axes, weights)]), positions)


def locate_on_cliques(
    family: Family, tables: Tables, positions: Sequence[int], point: Array
) -> tuple[Place | None, Array]:
    """Return the place of `point` and a normal that shows it. None if it is too near a face to tell."""

    def depth(normal: Array) -> float:
        weights = np.zeros(len(family.start.formulas))
        weights[positions] = normal
        return float(normal @ (family.most_probable(weights)[positions] - point))

    for smallest, error, drift in centrings(tables, point):
        if smallest > MARGIN and error < _ROUNDING / 10:  # these tables show it
            return "inside", drift
        if smallest < _ROUNDING:
            # The rounded drift is only a guess at a normal, which the farthest vertices then judge.
            normal = np.round(_GRID * drift / (np.abs(drift).max() or 1)) / _GRID
            if (beyond := depth(normal)) < -MARGIN * np.abs(normal).sum():
                return "outside", normal
            if error < MARGIN and beyond <= MARGIN and depth(-normal) > _NOISE:
                return "boundary", normal
            break
    gaps, normal = _nearest(tables, point, floor=MARGIN)
    if gaps.max() <= _ROUNDING:
        return "inside", normal
    least, outward = _nearest(tables, point, floor=0)
    if least.max() > MARGIN:
        return "outside", outward
    if gaps.sum() - least.sum() <= _ROUNDING:  # a sum that is the same in every state is slightly off
        return "inside", normal
    return "boundary" if depth(normal) <= MARGIN else None, normal


def _affordable(formulas: int, dense: bool) -> int:
    """Return the entries up to which the cliques are quicker than vertices, or than many rows."""
    return min(formulas**2 // (4 if dense else 50), _MAX_ENTRIES)


def _nearest(tables: Tables, point: Array, floor: float) -> tuple[Array, Array]:
    """Return the gaps to the nearest means of tables with no entry below `floor`, and the normal there."""
    from scipy.sparse import block_array, eye_array

    entries, gaps = tables.rates.shape[1], eye_array(len(point))
    result = _solve(
        c=np.repeat([0, 1], [entries, 2 * len(point)]),
        A_eq=block_array([[tables.rates, gaps, -gaps], [tables.agreement, None, None]]),
        b_eq=_MASS * np.concatenate([point, tables.totals]),
        bounds=[(_MASS * floor, None)] * entries + [(0, None)] * (2 * len(point)),
    )
    return result.x[entries:] / _MASS, result.eqlin.marginals[: len(point)]


def _location(place: Place, positions: Sequence[int], normal: Array) -> Location:
    if place == "inside":
        return Location(place)
    sizes = np.abs(normal)
    return Location(place, [positions[k] for k in np.flatnonzero(sizes > _NOISE * sizes.max()).tolist()])


def _nearby(family: Family, axes: Array, weights: Array) -> Array:
    """Return the projections of random vertices, which tend to surround the means that `weights` give."""
    return family.sample(weights, 4 * len(axes) + 1) @ axes.T


def _locate(family: Family, axes: Array, point: Array, known: Array, positions: Sequence[int]) -> Location:
    """Locate `point` in the polytope's projection on the orthonormal `axes`, of which `known` are points."""
    farthest = partial(_farthest_vertex, family, axes)
    vertices = _spanning_vertices(farthest, known)
    place, normal = _follow_ray(point, vertices, farthest)
    if place == "boundary":  # sums that are the same in every state have no part in it
        flat = _flat_directions(vertices)
        normal = normal - flat.T @ (flat @ normal)
    return _location(place, positions, (normal @ axes)[positions])


def _farthest_vertex(family: Family, axes: Array, direction: Array) -> Array:
    weights = direction @ axes
    return axes @ family.most_probable(weights / (np.abs(weights).max() or 1))


def _flat_directions(points: Array) -> Array:
    """Return an orthonormal basis of the directions in which all the points lie equally far."""
    size = points.shape[1]
    flat, parts = np.eye(size), len(points) // (4 * size + 1024) + 1
    for part in range(parts):  # strided, so that sorted points soon show their variety
        if not len(flat):
            break
        offsets = (points[part::parts].astype(float) - points[0]) @ flat.T
        _, spreads, directions = interruptibly(np.linalg.svd, offsets, full_matrices=len(offsets) < len(flat))
        if rank := np.count_nonzero(spreads > _NOISE):
            flat = directions[rank:] @ flat
    return flat


def _spanning_vertices(farthest: Farthest, known: Array) -> Array:
    """Add vertices until they span the polytope's affine hull, so that their average is well inside it."""
    vertices, unexplored = list(known), _flat_directions(known)
    while len(unexplored):
        direction = unexplored[0]
        top, bottom = farthest(direction), farthest(-direction)
        vertices += [top, bottom]
        explored = top - bottom if direction @ (top - bottom) > MARGIN else direction
        unexplored = np.linalg.svd([unexplored @ explored])[2][1:] @ unexplored  # what is orthogonal to it
    return np.unique(vertices, axis=0)


def _follow_ray(point: Array, vertices: Array, farthest: Farthest) -> tuple[Place, Array]:
    """Find whether the ray from the centre of `vertices` leaves the polytope after, at or before `point`."""
    centre = vertices.mean(axis=0)
    ray = point - centre
    while ray.any():
        stretch, normal = _longest_stretch(vertices - centre, ray)
        if stretch > 1 + MARGIN:
            break
        vertex = farthest(normal)
        reach = normal @ (vertex - centre) / (normal @ ray)  # no point of the ray beyond this is within
        is_old = (vertices == vertex).all(axis=1).any()
        if reach < 1 - MARGIN or (is_old and stretch < 1 - MARGIN):
            return "outside", normal
        if is_old or (stretch >= 1 - MARGIN and reach <= 1 + MARGIN):
            return "boundary", normal
        vertices = np.vstack([vertices, vertex])
    return "inside", ray


def _longest_stretch(corners: Array, ray: Array) -> tuple[float, Array]:
    """Return the largest s <= 2 with s * ray in the hull of 0 and `corners`, and the hull's normal."""
    count = len(corners)
    result = _solve(
        c=[0] * count + [-1],
        A_eq=np.column_stack([corners.T, -ray]),
        b_eq=np.zeros(len(ray)),
        A_ub=[[1] * count + [0]],
        b_ub=[1],
        bounds=[(0, None)] * count + [(0, 2)],
        options={"primal_feasibility_tolerance": MARGIN / 10, "dual_feasibility_tolerance": MARGIN / 10},
    )
    return -result.fun, result.eqlin.marginals


def _solve(**program: Any) -> Any:
    from scipy.optimize import linprog

    result = interruptibly(linprog, **program)
    if not result.success:
        raise LimitError(f"the linear program for the means found no answer: {result.message}")
    return result

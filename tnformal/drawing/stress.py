"""The layout of any connected network: distances on paper follow distances along the wires."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from tnformal.drawing.geometry import Points, crosses, directions, overlaps

_AROUND = directions(np.pi / 4 + np.arange(16) * np.pi / 8)


def stress(ends: NDArray[np.intp], sizes: Points, gap: float) -> Points:
    """Place boxes of these sizes, which wires join at these pairs of `ends`, so that no two meet."""
    degree = np.bincount(ends.ravel())
    # Leaves would bend a grid, so they are added once the rest stands.
    placed = degree > 1 if (degree > 1).sum() > 2 else degree > 0
    spanning = ends[placed[ends].all(axis=1)]
    points = np.zeros_like(sizes)
    points[placed] = _majorized((np.cumsum(placed) - 1)[spanning])
    _straighten(points, spanning)
    points = _upright(points, spanning)
    unit = gap + (12 if len(sizes) < 30 else 4) + float(np.quantile(sizes[spanning, 0].mean(axis=1), 0.7))
    points *= unit / np.linalg.norm(np.diff(points[spanning], axis=1), axis=-1).mean()
    crowding = 2 * (sizes + gap / 2).prod(axis=1).sum() / (np.ptp(points[placed], axis=0) + unit).prod()
    points *= max(1, np.sqrt(crowding))
    for leaf, root in [*ends, *ends[:, ::-1]]:
        if not placed[leaf]:
            others = _partners(ends, root)
            points[leaf] = points[root] + 0.9 * unit * _free_side(
                points[others[placed[others]]] - points[root]
            )
            placed[leaf] = True
    for _ in range(3):
        _settle(points, ends, sizes, gap)
    _separate(points, sizes + 4, gap)
    return points


def _partners(ends: NDArray[np.intp], k: int) -> NDArray[np.intp]:
    return np.asarray(ends[(ends == k).any(axis=1)].sum(axis=1) - k)


def _free_side(wires: Points) -> Points:
    """Return the upper right at a fork, if no wire runs there, or else the way farthest from all wires."""
    nearness = (_AROUND @ wires.T / np.maximum(np.linalg.norm(wires, axis=1), 1e-9)).max(axis=1)
    return np.asarray(_AROUND[0 if len(wires) > 1 and nearness[0] < 0.85 else nearness.argmin()])


def _straighten(points: Points, ends: NDArray[np.intp]) -> None:
    """Put each node that only links two others halfway between them, unless they have a second such link."""
    links = {
        k: tuple(sorted(_partners(ends, k))) for k in np.flatnonzero(np.bincount(ends.ravel()) == 2).tolist()
    }
    counts, moved = Counter(links.values()), set[int]()
    for k, pair in links.items():
        if counts[pair] == 1 and moved.isdisjoint(pair):
            points[k] = points[list(pair)].mean(axis=0)
            moved.add(k)


def _majorized(ends: NDArray[np.intp]) -> Points:
    """Minimize the stress by majorization (Gansner, Koren and North), from classical scaling."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import shortest_path
    from scipy.spatial.distance import cdist

    count = ends.max() + 1
    graph = coo_array((np.ones(len(ends)), tuple(ends.T.astype(np.int32))), shape=(count, count))
    wanted = shortest_path(graph.tocsr(), directed=False)
    centred = wanted**2 - (wanted**2).mean(axis=0)
    centred = centred.mean(axis=1, keepdims=True) - centred
    # Iteration from a fixed start, since an eigensolver is free in its signs and among equal eigenvalues.
    points = noise = np.random.RandomState(0).standard_normal((count, 2))
    for _ in range(40):
        points = np.linalg.qr(centred @ points + 1e-6 * noise)[0]
    points = points * np.sqrt(count) * wanted.mean() / 2 + 0.02 * noise
    weights = 1 / (wanted + np.diag(np.full(count, np.inf))) ** 2
    solver = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / count)
    for _ in range(min(400, 60_000 // count)):
        pull = weights * wanted / np.maximum(cdist(points, points), 1e-9)
        points = solver @ (pull.sum(axis=1, keepdims=True) * points - pull @ points)
    return np.asarray(points)


def _upright(points: Points, ends: NDArray[np.intp]) -> Points:
    """Turn the picture so that most wires follow the axes, and it is wider than high."""
    plane = points @ np.array([1, 1j])
    plane *= np.exp(-1j * np.angle(((plane[ends[:, 0]] - plane[ends[:, 1]]) ** 4).sum()) / 4)
    if np.ptp(plane.imag) > 1.05 * np.ptp(plane.real):
        plane *= 1j
    points = np.stack([plane.real, plane.imag], axis=1)
    return np.asarray(points * np.where(points[ends[0, 0]] * [1, -1] > 0, -1, 1))


def _settle(points: Points, ends: NDArray[np.intp], sizes: Points, gap: float) -> None:
    """Move each box that meets another box or a foreign wire to the best place nearby."""
    moves = np.concatenate([radius * gap * _AROUND for radius in (0.4, 0.9, 1.6, 2.6)])
    for k in range(len(points)):
        own = (ends == k).any(axis=1)
        reach = sizes[k] + 8 * gap
        near = overlaps(points[k], reach, points, sizes)
        near[k] = False
        foreign = points[ends[~own]]
        foreign = foreign[crosses(foreign[:, 0], foreign[:, 1], points[k], reach)]
        partners = _partners(ends, k)[:8]
        apart = sizes[k] + np.where(np.isin(np.flatnonzero(near), partners), 0.7 * gap, 0.3 * gap)[:, None]
        for places in points[k][None, None], (points[k] + np.vstack([[0, 0], moves]))[:, None]:
            cost = 100.0 * overlaps(places, apart, points[near], sizes[near]).sum(axis=1)
            cost += crosses(foreign[:, 0], foreign[:, 1], places, sizes[k] + 5).sum(axis=1)
            for partner in partners:
                others = near & (np.arange(len(points)) != partner)
                cost += crosses(places, points[partner], points[others], sizes[others] + 5).sum(axis=1)
            if not cost.any():
                break
        points[k] = places[cost.argmin(), 0]


def _separate(points: Points, sizes: Points, gap: float) -> None:
    """Move each box that still meets an earlier one outwards, to the nearest free place."""
    for k in range(1, len(points)):
        places, radius = points[k][None], 0.0
        while (met := overlaps(places[:, None], sizes[k], points[:k], sizes[:k]).any(axis=1)).all():
            radius += gap / 2
            places = points[k] + radius * _AROUND
        points[k] = places[met.argmin()]

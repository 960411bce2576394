"""The layout of a directed network in layers, after Sugiyama, Tagawa and Toda: rank, order, then place."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any

import numpy as np

from tnformal.drawing.geometry import Points
from tnformal.drawing.scene import Node, Wire

MAX_SLOTS = 8000
"""A wire takes a slot in each layer that it passes. A network that needs more gets the stress layout."""

Neighbours = list[list[int]]


def layers(nodes: Sequence[Node], wires: Sequence[Wire], gap: float) -> tuple[Points, list[Points]] | None:
    """Return the centres and the route of each wire, with the arrows pointing up; None for a cycle."""
    arcs = _arcs(nodes, wires)
    rank = _ranks(len(nodes), arcs)
    if rank is None or sum(rank[head] - rank[tail] for tail, head in arcs) > MAX_SLOTS:
        return None
    paths = []
    for tail, head in arcs:
        passed = range(rank[tail] + 1, rank[head])
        paths.append([tail, *range(len(rank), len(rank) + len(passed)), head])
        rank += passed
    below: Neighbours = [[] for _ in rank]
    above: Neighbours = [[] for _ in rank]
    for lower, upper in (step for path in paths for step in pairwise(path)):
        above[lower].append(upper)
        below[upper].append(lower)
    rows = _ordered(rank, below, above)

    sizes, beside = np.zeros((len(rank), 2)), np.zeros(len(rank))
    sizes[: len(nodes)] = [node.size for node in nodes]
    for k, node in enumerate(nodes):
        if node.beside:  # its name needs room on the right
            sizes[k], beside[k] = (6, node.beside.size[1]), node.beside.size[0] + 4
    x = _abscissas(rows, paths, sizes[:, 0] + gap * 0.6, beside)
    bands = np.array([max(sizes[row, 1].max(), 8) for row in rows])
    # Steep wires are easier to follow, so a gap grows with the widest step across it and with crossings.
    steps = np.array([max(abs(x[k] - x[other]) for k in row for other in above[k]) for row in rows[:-1]])
    tangles = np.sqrt([_crossings(pair, above) for pair in map(list, pairwise(rows))])
    y = np.cumsum([0, *(np.clip(steps / 5, gap, 4 * gap) + 7 * tangles + (bands[:-1] + bands[1:]) / 2)])
    points = np.stack([x, y[rank]], axis=1)
    routes = [_route(points[path], sizes[path], bands[[rank[k] for k in path]]) for path in paths]
    ways = zip(routes, paths, wires, strict=True)
    return points[: len(nodes)], [
        route if path[0] == wire.tail else route[::-1] for route, path, wire in ways
    ]


def _arcs(nodes: Sequence[Node], wires: Sequence[Wire]) -> list[tuple[int, int]]:
    """Direct every wire. An undirected tensor goes after what is computed, and before mere inputs."""
    computed = {wire.head for wire in wires if wire.directed}
    read = {wire.tail for wire in wires if wire.directed}
    late = {wire.head for wire in wires if wire.tail in computed or nodes[wire.head].role in ("hard", "soft")}
    return [
        (tail, head) if directed or (head in late) == (tail in computed or tail in read) else (head, tail)
        for tail, head, directed in wires
    ]


def _ranks(count: int, arcs: Sequence[tuple[int, int]]) -> list[int] | None:
    """Give the layers that make the wires shortest. The linear program has a whole solution."""
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    sorter = TopologicalSorter[int]()
    for tail, head in arcs:
        sorter.add(head, tail)
    try:
        sorter.prepare()
    except CycleError:
        return None
    drops: Any = coo_array(
        (np.tile([1.0, -1.0], len(arcs)), (np.arange(len(arcs)).repeat(2), np.ravel(arcs)))
    )
    # Tensors come first in number. Their outputs weigh more, and so stay next to them.
    weights = np.array([4.0 if tail < head else 1.0 for tail, head in arcs])
    best = linprog(1e-4 * np.ones(count) - weights @ drops, drops, -np.ones(len(arcs)), method="highs-ds")
    return [round(value) for value in np.asarray(best.x)]


def _ordered(rank: list[int], below: Neighbours, above: Neighbours) -> Neighbours:
    """Order each layer for few crossings: sweeps by the neighbours' mean, from several starts."""
    rows: Neighbours = [[] for _ in range(max(rank) + 1)]
    for k, layer in enumerate(rank):
        rows[layer].append(k)
    best, fewest = rows, _crossings(rows, above)
    shuffler = np.random.RandomState(0)  # its stream, unlike a Generator's, is the same in every numpy
    for start in range(min(max(6000 // len(rank), 1), 30)):
        rows = [shuffler.permutation(row).tolist() if start else list(row) for row in rows]
        place = {k: float(column) for row in rows for column, k in enumerate(row)}
        for sweep in range(8):
            if not fewest:
                return best
            fixed = above if sweep % 2 else below
            for row in rows[:: -1 if sweep % 2 else 1]:
                movable = [k for k in row if fixed[k]]
                moved = iter(sorted(movable, key=lambda k: sum(place[o] for o in fixed[k]) / len(fixed[k])))
                row[:] = [next(moved) if fixed[k] else k for k in row]
                _transpose(row, place, [fixed] if sweep < 5 else [below, above])
                place.update(zip(row, map(float, range(len(row))), strict=True))
            if (crossings := _crossings(rows, above)) < fewest:
                best, fewest = [list(row) for row in rows], crossings
    return best


def _transpose(row: list[int], place: dict[int, float], sides: Sequence[Neighbours]) -> None:
    """Let each node move left for as long as that uncrosses wires."""
    for column in range(1, len(row)):
        for k in range(column, 0, -1):
            pairs = ((place[a], place[b]) for side in sides for a in side[row[k - 1]] for b in side[row[k]])
            if sum((a > b) - (a < b) for a, b in pairs) <= 0:
                break
            row[k - 1], row[k] = row[k], row[k - 1]


def _crossings(rows: Neighbours, above: Neighbours) -> int:
    total = 0
    for row, next_row in pairwise(rows):
        place = {k: column for column, k in enumerate(next_row)}
        ends = np.array([end for k in row for end in sorted(place[other] for other in above[k])])
        total += int(np.triu(ends[:, None] > ends).sum())
    return total


def _abscissas(rows: Neighbours, paths: Neighbours, widths: Points, beside: Points) -> Points:
    """Minimize the squared slant of the wires, a layer at a time, keeping its order and its distances."""
    from scipy.optimize import isotonic_regression
    from scipy.sparse import coo_array

    steps = [step for path in paths for step in pairwise(path)]
    degree = np.bincount(np.ravel(steps))
    # A wire that has no rival at either end should stand upright.
    ups, downs = (np.bincount(ends, minlength=len(degree)) for ends in np.transpose(steps))
    weights = [6.0 if ups[lower] == downs[upper] == 1 else 1.0 for lower, upper in steps]
    pull = coo_array((weights, tuple(np.transpose(steps))), shape=(len(degree),) * 2).tocsr()
    pull = pull + pull.T
    x, layers = np.zeros(len(degree)), []
    for row in rows:
        packed = np.cumsum(widths[row] + beside[row]) - widths[row] / 2 - beside[row]
        x[row] = packed - packed.mean()
        layers.append((row, packed, pull[row], pull[row].sum(axis=1)))
    for sweep in range(min(200, 6000 // len(rows))):
        for row, packed, pulled, total in layers[:: -1 if sweep % 2 else 1]:
            x[row] = packed + isotonic_regression(pulled @ x / total - packed, weights=total).x
    return x


def _route(points: Points, sizes: Points, bands: Points) -> Points:
    """Join the slots. A wire leaves a layer within its own slot, so that it meets no other node."""
    route = [points[0]]
    for k, (start, end) in enumerate(pairwise(points)):
        slope = (end - start) / (end - start)[1]
        for at, sign in (k, 1), (k + 1, -1):
            room, aside = sizes[at, 0] / 2 + 3, slope[0] * bands[at] / 2
            if abs(aside) > room + 2:
                route.append(points[at] + sign * np.array([np.clip(aside, -room, room), bands[at] / 2]))
        route.append(end)
    rounded, t = [route[0]], np.linspace(0, 1, 5)[:, None]
    for before, corner, after in zip(route, route[1:], route[2:], strict=False):
        back, on = ((p - corner) * min(0.45, 9 / np.linalg.norm(p - corner)) for p in (before, after))
        rounded += list(corner + (1 - t) ** 2 * back + t**2 * on)
    return np.array([*rounded, route[-1]])

"""A layered layout of a directed acyclic graph, given as the prerequisites of each node."""

from collections import Counter
from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter
from itertools import combinations, pairwise
from random import Random
from statistics import fmean

from scipy.optimize import isotonic_regression

Graph = Mapping[str, Sequence[str]]
Point = tuple[float, int]
"""A position across, in widths of a node, and a row."""

LANE = 0.14  # the width of an edge that passes through a row


def ancestors(graph: Graph) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    for node in TopologicalSorter(graph).static_order():
        found[node] = set(graph[node]).union(*(found[other] for other in graph[node]))
    return found


def reduced(graph: Graph, nodes: Sequence[str]) -> dict[str, list[str]]:
    """Return the fewest edges among `nodes` that join the same pairs by paths as `graph` does."""
    above = ancestors(graph)
    kept = {node: [other for other in nodes if other in above[node]] for node in nodes}
    return {node: [a for a in kept[node] if not any(a in above[b] for b in kept[node])] for node in nodes}


def rows_of(graph: Graph, width: int) -> dict[str, int]:
    """Put each node in the first row below its prerequisites that has room, longest chains first."""
    below = dict.fromkeys(graph, 0)
    for node in reversed(list(TopologicalSorter(graph).static_order())):
        below |= {other: max(below[other], below[node] + 1) for other in graph[node]}
    rows: dict[str, int] = {}
    for node in sorted(graph, key=below.__getitem__, reverse=True):
        row, taken = max((rows[other] + 1 for other in graph[node]), default=0), Counter(rows.values())
        while taken[row] == width:
            row += 1
        rows[node] = row
    return rows


def layout(graph: Graph, width: int) -> tuple[dict[str, Point], dict[tuple[str, str], list[Point]]]:
    """Return the place of each node, at most `width` to a row, and the points that each edge passes."""
    row = rows_of(graph, width)
    routes = {}
    for node in graph:
        for other in graph[node]:
            # Edges from one node share their lane.
            lanes = {f"{other} {r}": r for r in range(row[other] + 1, row[node])}
            routes[other, node] = [other, *lanes, node]
            row |= lanes
    links = sorted({link for route in routes.values() for link in pairwise(route)})
    rows = [[node for node in row if row[node] == r] for r in range(max(row.values()) + 1)]
    neighbors = {node: [a if b == node else b for a, b in links if node in (a, b)] for node in row}
    sizes = {node: 1 if node in graph else LANE for node in row}

    def crossings(x: Mapping[str, float]) -> int:
        pairs = (pair for nodes in rows for pair in combinations([e for e in links if e[0] in nodes], 2))
        return sum((x[a] - x[c]) * (x[b] - x[d]) < 0 for (a, b), (c, d) in pairs)

    x = min((settled(rows, neighbors, sizes, width, Random(seed)) for seed in range(30)), key=crossings)
    places = {node: (x[node], row[node]) for node in row}
    return {node: places[node] for node in graph}, {e: [places[n] for n in r] for e, r in routes.items()}


def settled(
    rows: Sequence[Sequence[str]], neighbors: Graph, sizes: Mapping[str, float], width: int, random: Random
) -> dict[str, float]:
    """From a random start, move each row to the means of its neighbors as nearly as no overlap allows."""
    room = max(width, *(sum(sizes[node] for node in nodes) for nodes in rows))
    x = {node: random.uniform(0, room) for node in sizes}
    for nodes in [*rows, *reversed(rows)] * 6:
        wish = {node: fmean(x[other] for other in neighbors[node] or [node]) for node in nodes}
        packed, used = {}, 0.0
        for node in sorted(nodes, key=wish.__getitem__):
            packed[node], used = used + sizes[node] / 2, used + sizes[node]
        shifts = isotonic_regression([wish[node] - packed[node] for node in packed]).x.clip(0, room - used)
        x |= {node: packed[node] + float(shift) for node, shift in zip(packed, shifts, strict=True)}
    return x

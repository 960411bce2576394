"""Elimination orders by the min-fill rule: next goes the label whose neighbours lack the fewest links."""

import math
from collections.abc import Callable, Sequence
from heapq import heapify, heappop, heappush

from tnformal.engine.layout import Layout


def min_fill_order(
    layout: Layout, ceiling: float, *, weighted: bool = False, noise: Sequence[float] | None = None
) -> list[int] | None:
    """Order the labels that are summed out, or return None once a table would pass `ceiling` entries.

    `weighted` counts a link as the product of its ends' dimensions, and `noise` scales each label's score.
    Scores are updated link by link, so a sparse network takes nearly linear time.
    """
    dims = layout.dims
    links = _links(layout)
    weight: Sequence[int] = dims if weighted else [1] * len(dims)
    measure: Callable[[set[int]], int] = (
        (lambda labels: sum(map(dims.__getitem__, labels))) if weighted else len
    )
    bias = noise or [1] * len(dims)
    degree = list(map(measure, links))
    fill = [
        sum([weight[u] * (degree[v] - weight[u] - measure(near & links[u])) for u in near]) // 2
        if len(near) > 1
        else 0
        for v, near in enumerate(links)
    ]
    waiting = {label for scope in layout.scopes for label in scope}.difference(layout.output)
    scores = [(fill[v] * bias[v], degree[v], v) for v in range(len(dims))]
    heap = [scores[v] for v in waiting]
    heapify(heap)
    order = []
    while waiting:
        score = heappop(heap)
        v = score[2]
        if score is not scores[v] or v not in waiting:
            continue
        waiting.remove(v)
        order.append(v)
        near = changed = links[v]
        if len(near) > 3 and dims[v] * math.prod(map(dims.__getitem__, near)) > ceiling:
            return None
        if fill[v]:
            changed = set(near)
            for a in near:
                for b in near - links[a]:
                    if a < b:
                        common = links[a] & links[b]
                        shared, link = measure(common), weight[a] * weight[b]
                        for c in common:
                            fill[c] -= link
                        changed |= common
                        fill[a] += weight[b] * (degree[a] - shared)
                        fill[b] += weight[a] * (degree[b] - shared)
                        degree[a] += weight[b]
                        degree[b] += weight[a]
                        links[a].add(b)
                        links[b].add(a)
        for u in near:
            links[u].remove(v)
            degree[u] -= weight[v]
            fill[u] -= weight[v] * (degree[u] - degree[v] + weight[u])
        for u in changed:
            scores[u] = score = (fill[u] * bias[u], degree[u], u)
            heappush(heap, score)
    return order


def _links(layout: Layout) -> list[set[int]]:
    links: list[set[int]] = [set() for _ in layout.dims]
    for scope in (*layout.scopes, layout.output):
        if len(scope) > 1:
            for label in scope:
                links[label].update(scope)
    for label, near in enumerate(links):
        near.discard(label)
    return links

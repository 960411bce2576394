"""Elimination orders by the min-fill rule: next goes the label whose neighbors lack the fewest links."""

import math
from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import chain
from typing import NamedTuple

from tnformal.engine.planning.skeleton import Skeleton
from tnformal.engine.problem import Scope

_HOPELESS = 2**30  # no search brings an order that is this many times the cost limit back within it
_MAX_NEIGHBORS = 70
_FEW, _DENSE = 4, 10  # neighbors
_TINY = 64  # entries
_MAX_DENSE_LINKS = 2_000_000  # some seconds of work, after which an order past the cost limit is given up


class Elimination(NamedTuple):
    """An order of the summed labels, the entries of all its tables, and the links that it added.

    The order is None where the attempt was given up as too costly. A `shallow` one suits sums. Seeded samples
    and ties follow the tree, so the queries that draw or maximize keep to the other kind.
    """

    order: list[int] | None
    entries: int
    links: int
    shallow: bool = False


def min_fill(
    skeleton: Skeleton, max_cost: float, noise: Sequence[float] | None = None, shallow: bool = False
) -> Elimination:
    """Order the summed labels. A link counts as the product of its ends' dimensions; `noise` scales scores.

    Scores are updated link by link, so a sparse network takes nearly linear time.
    """
    dims = list(skeleton.dims)
    dim, links = dims.__getitem__, _links(skeleton)
    if len(dims) > _MAX_NEIGHBORS and max_cost < 2**_MAX_NEIGHBORS and _has_dense_core(links):
        return Elimination(None, 2**_MAX_NEIGHBORS, 0)  # counting the scores would take cubic time
    waiting = set(chain.from_iterable(skeleton.scopes)).difference(skeleton.output)
    order, entries = (_peel_in_rounds if shallow else _peel)(links, waiting, dims)
    if not waiting:
        return Elimination(order, entries, 0, shallow)
    mixed = len(set(dims) - {1}) > 1
    weight: Sequence[int] = dims if mixed else [1] * len(dims)
    degree = [sum(map(dim, near)) for near in links] if mixed else list(map(len, links))
    fill = _lacking_links(links, degree, dims if mixed else None)
    # A score is the fill, then the degree, then the label, in one integer, which a heap compares fastest.
    count = len(dims)
    unit = count * (sum(weight) + 1)
    scale = [unit * int(factor * 2**52) for factor in noise] if noise else [unit] * count
    scores = [fill[v] * scale[v] + degree[v] * count + v if v in waiting else -1 for v in range(count)]
    heap = sorted([score for score in scores if score >= 0])
    added = dense = 0
    while waiting:
        score = heappop(heap)
        if score != scores[v := score % count]:
            continue
        waiting.remove(v)
        scores[v] = -1
        order.append(v)
        near = changed = links[v]
        entries += dims[v] * math.prod(map(dim, near))
        if entries > max_cost and (
            entries > max_cost * _HOPELESS or dense > _MAX_DENSE_LINKS * max(1, max_cost / 1e11)
        ):
            return Elimination(None, entries, added)
        if fill[v]:
            changed, later, before = set(near), set(near), added
            for a in near:
                later.remove(a)
                own = links[a]
                for b in later - own:
                    common, link = own & links[b], weight[a] * weight[b]
                    shared = 0
                    for c in common:
                        fill[c] -= link
                        shared += weight[c]
                    changed |= common
                    fill[a] += weight[b] * (degree[a] - shared)
                    fill[b] += weight[a] * (degree[b] - shared)
                    degree[a] += weight[b]
                    degree[b] += weight[a]
                    own.add(b)
                    links[b].add(a)
                    added += 1
            dense += added - before if len(near) > _DENSE else 0
        lost, around = weight[v], degree[v]
        for u in near:
            links[u].remove(v)
            degree[u] -= lost
            fill[u] -= lost * (degree[u] - around + weight[u])
        for u in changed:
            if scores[u] >= 0:
                scores[u] = score = fill[u] * scale[u] + degree[u] * count + u
                heappush(heap, score)
    return Elimination(order, entries, added, shallow)


def _lacking_links(links: list[set[int]], degree: list[int], dims: list[int] | None) -> list[int]:
    """Count the links that each label's neighbors lack, as products of `dims` if they are given."""
    twice = [0] * len(links)
    for v, near in enumerate(links):
        for u in near:
            if u < v:
                common = near & links[u]
                if dims:
                    shared = sum(map(dims.__getitem__, common)) if common else 0
                    twice[v] += dims[u] * (degree[v] - dims[u] - shared)
                    twice[u] += dims[v] * (degree[u] - dims[v] - shared)
                else:
                    twice[v] += degree[v] - 1 - len(common)
                    twice[u] += degree[u] - 1 - len(common)
    return [count // 2 for count in twice]


def _peel(links: list[set[int]], waiting: set[int], dims: Sequence[int]) -> tuple[list[int], int]:
    """Eliminate labels of few neighbors that need no new link; return them and their tables' entries.

    This needs no scores, and takes whole trees. It goes depth first, so that later passes stay in the cache.
    """
    visited, seen = [], [False] * len(dims)
    for root in range(len(dims)):
        stack = [root]
        while stack:
            if not seen[v := stack.pop()]:
                seen[v] = True
                visited.append(v)
                stack += links[v]
    order, entries = [], 0
    for v in reversed(visited):
        near = links[v]
        if len(near) <= 2 and v in waiting and (len(near) < 2 or min(near) in links[max(near)]):
            size = dims[v]
            for u in near:
                links[u].remove(v)
                size *= dims[u]
            near.clear()
            waiting.remove(v)
            order.append(v)
            entries += size
    return order, entries


def _peel_in_rounds(links: list[set[int]], waiting: set[int], dims: Sequence[int]) -> tuple[list[int], int]:
    """Do the same, and also take labels with tiny tables that need a few links.

    No round takes two neighbors, so even a chain becomes a shallow tree, whose levels are wide.
    """
    order, entries, candidates = [], 0, sorted(waiting)
    while candidates:
        touched: set[int] = set()
        for v in candidates:
            if len(near := links[v]) > _FEW or v in touched:
                continue
            size, lacking = dims[v], -len(near)  # each link is counted from both of its ends
            for u in near:
                size *= dims[u]
                lacking += len(near - links[u])
            if lacking and (size > _TINY or lacking >= 2 * len(near)):
                continue
            for u in near:
                if lacking:
                    links[u] |= near
                    links[u].remove(u)
                links[u].remove(v)
            touched |= near
            near.clear()
            waiting.remove(v)
            order.append(v)
            entries += size
        candidates = sorted(touched & waiting)
    return order, entries


def _has_dense_core(links: list[set[int]]) -> bool:
    """Whether some labels each have too many neighbors among themselves, which no order can avoid."""
    counts = list(map(len, links))
    if max(counts) <= _MAX_NEIGHBORS:
        return False
    peeled = [v for v, count in enumerate(counts) if count <= _MAX_NEIGHBORS]
    for v in peeled:
        for u in links[v]:
            counts[u] -= 1
            if counts[u] == _MAX_NEIGHBORS:
                peeled.append(u)
    return len(peeled) < len(links)


def _links(skeleton: Skeleton) -> list[set[int]]:
    links: list[set[int]] = [set() for _ in skeleton.dims]
    for scope in (*skeleton.scopes, skeleton.output):
        if len(scope) > 1:
            for label in scope:
                links[label].update(scope)
    for label, near in enumerate(links):
        near.discard(label)
    return links


def elimination_order(scopes: Sequence[Scope], count: int, noise: Sequence[float] | None) -> list[int] | None:
    """Order `count` labels of two states by the min-fill rule; None if the tables are past all hope."""
    skeleton = Skeleton((*scopes, *((label,) for label in range(count))), (2,) * count)
    return min_fill(skeleton, 2**40, noise).order

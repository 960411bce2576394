"""Contraction trees: which two arrays are multiplied at each step."""

import math
from collections.abc import Sequence
from typing import TypeAlias

from tnformal.engine.layout import Layout

Merges: TypeAlias = list[tuple[int, int]]
"""Pairs of nodes. The arrays are the nodes 0 to n - 1, and the result of merge i is node n + i."""


def merges_from_order(layout: Layout, order: Sequence[int]) -> Merges:
    """Eliminate labels in this order, each time multiplying the arrays that hold one, smallest first."""
    last = len(order)
    position = [last] * len(layout.dims)
    for i, label in enumerate(order):
        position[label] = i
    rank, dim = position.__getitem__, layout.dims.__getitem__
    buckets: list[list[tuple[int, int, Sequence[int] | set[int]]]] = [[] for _ in range(last + 1)]
    for node, scope in enumerate(layout.scopes):
        buckets[min(map(rank, scope)) if scope else last].append((math.prod(map(dim, scope)), node, scope))
    merges: Merges = []
    created = len(layout.scopes)
    for i, bucket in enumerate(buckets):
        if not bucket:
            continue
        bucket.sort()
        _, node, first = bucket[0]
        labels = set(first)
        for _, other, more in bucket[1:]:
            merges.append((node, other))
            labels.update(more)
            node, created = created, created + 1
        if i < last:
            labels.remove(order[i])
            buckets[min(map(rank, labels)) if labels else last].append(
                (math.prod(map(dim, labels)), node, labels)
            )
    return merges

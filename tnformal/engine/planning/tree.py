"""Contraction trees: which two arrays are multiplied at each step."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple, TypeAlias

from tnformal.engine.planning.skeleton import Skeleton, count_ends

OPERATIONS_PER_ENTRY = 16

Merges: TypeAlias = list[tuple[int, int]]
"""Pairs of nodes. The arrays are the nodes 0 to n - 1, and the result of merge i is node n + i."""


def merges_from_order(skeleton: Skeleton, order: Sequence[int]) -> Merges:
    """Eliminate labels in this order, each time multiplying the arrays that hold one, smallest first."""
    last = len(order)
    position = [last] * len(skeleton.dims)
    for i, label in enumerate(order):
        position[label] = i
    rank, dim = position.__getitem__, skeleton.dims.__getitem__
    scopes = skeleton.scopes
    firsts = [min(map(rank, scope)) if scope else last for scope in scopes]
    leaves = sorted(range(len(scopes)), key=firsts.__getitem__, reverse=True)
    waiting: dict[int, list[tuple[int, int, Collection[int]]]] = {}
    merges: Merges = []
    created = len(scopes)
    for i in range(last + 1):
        bucket = waiting.pop(i, [])
        while leaves and firsts[leaves[-1]] == i:
            node = leaves.pop()
            bucket.append((math.prod(map(dim, scopes[node])), node, scopes[node]))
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
            result = math.prod(map(dim, labels)), node, labels
            waiting.setdefault(min(map(rank, labels)) if labels else last, []).append(result)
    return merges


class Tree(NamedTuple):
    """Merges, with the open labels and the size of every node and the multiplications of every merge."""

    merges: Merges
    scopes: list[frozenset[int]]
    sizes: list[int]
    operations: list[int]

    @property
    def load(self) -> float:
        """The time to expect, in entries written. A matrix product multiplies faster than it writes."""
        return (
            sum(self.sizes[len(self.sizes) - len(self.merges) :])
            + sum(self.operations) / OPERATIONS_PER_ENTRY
        )


def measure(skeleton: Skeleton, merges: Merges) -> Tree:
    """Work out what each merge produces and costs."""
    ends = count_ends(skeleton.scopes, skeleton.output, len(skeleton.dims))
    scopes = list(map(frozenset, skeleton.scopes))
    sizes, operations = list(map(skeleton.size, scopes)), []
    for left, right in merges:
        summed = []
        for label in scopes[left] & scopes[right]:
            ends[label] -= 1
            if ends[label] == 1:
                summed.append(label)
        scopes.append((scopes[left] | scopes[right]).difference(summed))
        sizes.append(skeleton.size(scopes[-1]))
        operations.append(sizes[-1] * skeleton.size(summed))
    return Tree(merges, scopes, sizes, operations)

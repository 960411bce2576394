"""Contraction trees: which two arrays are multiplied at each step."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple, TypeAlias

from tnformal.engine.planning.skeleton import Skeleton, count_ends
from tnformal.engine.problem import Scope

OPERATIONS_PER_ENTRY = 16

Merges: TypeAlias = list[tuple[int, int]]
"""Pairs of nodes. The arrays are the nodes 0 to n - 1, and the result of merge i is node n + i."""


def merges_from_order(skeleton: Skeleton, order: Sequence[int]) -> Merges:
    """Eliminate labels in this order, each time multiplying the arrays that hold one, smallest first."""
    last = len(order)
    position = [last] * len(skeleton.dims)
    for i, label in enumerate(order):
        position[label] = i
    rank, dim = position.__getitem__, list(skeleton.dims).__getitem__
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


class Product(NamedTuple):
    """A merge of the smaller node `left` and the node `right`, and what becomes of their labels."""

    left: int
    right: int
    left_labels: Scope
    right_labels: Scope
    labels: Scope
    summed: Scope
    multiplications: int


class Tree(NamedTuple):
    """Merges, with the open labels and the size of every node, and what each merge does."""

    merges: Merges
    scopes: list[Scope]
    sizes: list[int]
    products: list[Product]

    @property
    def operations(self) -> list[int]:
        """The multiplications of each merge."""
        return [product[-1] for product in self.products]

    @property
    def load(self) -> float:
        """The time to expect, in entries written. A matrix product multiplies faster than it writes."""
        return (
            sum(self.sizes[len(self.sizes) - len(self.merges) :])
            + sum(self.operations) / OPERATIONS_PER_ENTRY
        )


def measure(skeleton: Skeleton, merges: Merges) -> Tree:
    """Work out what each merge produces and costs. A label is summed once no other node holds it."""
    dims, scopes = skeleton.dims, list(skeleton.scopes)
    dim = list(dims).__getitem__
    sizes = [math.prod(map(dim, scope)) for scope in scopes]
    ends = count_ends(scopes, skeleton.output, len(dims))
    products = []
    for left, right in merges:
        # The larger operand keeps its axes in order and innermost, so that copies move long runs.
        if sizes[left] > sizes[right]:
            left, right = right, left
        small, large = scopes[left], scopes[right]
        batch = summed = columns = Scope()
        shared = terms = 1
        for label in large:
            if label not in small:
                columns += (label,)
            elif ends[label] > 2:
                ends[label] -= 1
                batch += (label,)
                shared *= dims[label]
            else:
                summed += (label,)
                terms *= dims[label]
        if (rows := sizes[left] // (shared * terms)) > 1:
            for label in small:
                if label not in large:
                    batch += (label,)
        scopes.append(labels := batch + columns)
        sizes.append((multiplications := rows * sizes[right]) // terms)
        fields = left, right, small, large, labels, summed, multiplications
        products.append(tuple.__new__(Product, fields))  # in half the time of `Product(*fields)`
    return Tree(merges, scopes, sizes, products)

"""Contraction trees: which two arrays are multiplied at each step."""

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
    dims, created = skeleton.dims, len(skeleton.scopes)
    buckets: list[list[tuple[int, int, Collection[int]]]] = [[] for _ in range(last + 1)]

    def put(node: int, labels: Collection[int]) -> None:
        first, size = last, 1
        for label in labels:  # twice as fast as `min` and `prod`
            size *= dims[label]
            if position[label] < first:
                first = position[label]
        buckets[first].append((size, node, labels))

    for node, scope in enumerate(skeleton.scopes):
        put(node, scope)
    merges: Merges = []
    for i, bucket in enumerate(buckets):
        if not bucket:
            continue
        bucket.sort(reverse=True)
        _, node, first = bucket.pop()
        labels = set(first)
        while bucket:
            _, other, more = bucket.pop()
            merges.append((node, other))
            labels.update(more)
            node, created = created, created + 1
        if i < last:
            labels.remove(order[i])
            put(node, labels)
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
    sizes, ends = [], count_ends([], skeleton.output, len(dims))
    for scope in scopes:
        size = 1
        for label in scope:
            size *= dims[label]
            ends[label] += 1
        sizes.append(size)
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
                    batch += (label,)  # the rows follow the batch
        scopes.append(labels := batch + columns)
        sizes.append((multiplications := rows * sizes[right]) // terms)
        fields = left, right, small, large, labels, summed, multiplications
        products.append(tuple.__new__(Product, fields))  # in half the time of `Product(*fields)`
    return Tree(merges, scopes, sizes, products)

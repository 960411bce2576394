"""Slicing: fix some labels, contract once for each of their joint states, and so fit in less memory."""

import math
from collections import Counter
from collections.abc import Collection
from random import Random

from tnformal.engine.limits import CURRENT, ENTRY_BYTES, format_bytes, too_costly
from tnformal.engine.planning.annealing import anneal
from tnformal.engine.planning.skeleton import Skeleton
from tnformal.engine.planning.tree import Merges, Tree, measure
from tnformal.engine.planning.tree_search import budget
from tnformal.errors import LimitError

STEP_COST = 4096
"""Each step that a further slice repeats counts as this many multiplications: it takes Python that long."""


def without(skeleton: Skeleton, sliced: Collection[int]) -> Skeleton:
    """Return the skeleton of one slice."""
    scopes = tuple([tuple([label for label in scope if label not in sliced]) for scope in skeleton.scopes])
    return Skeleton(
        scopes, tuple([1 if v in sliced else dim for v, dim in enumerate(skeleton.dims)]), skeleton.output
    )


def total_cost(operations: int, steps: int, slices: int) -> int:
    """Return the cost of all slices, given the multiplications and steps of one."""
    return slices * operations + (slices - 1) * steps * STEP_COST


def peak_bytes(merges: Merges, sizes: list[int], taped: bool) -> int:
    """Bound the memory of a pass. A taped one keeps every node; each step may copy its three arrays twice."""
    leaves = len(sizes) - len(merges)
    live = sum(sizes[:leaves])
    peak = 3 * live  # loading the leaves copies them twice
    everything = sum(sizes)
    for (left, right), size in zip(merges, sizes[leaves:], strict=True):
        operands = sizes[left] + sizes[right]
        peak = max(peak, (everything if taped else live) + 2 * (operands + size))
        live += size - operands
    return ENTRY_BYTES * peak


def slice_to_fit(skeleton: Skeleton, merges: Merges, memory: int, taped: bool) -> tuple[Merges, list[int]]:
    """Choose labels to fix until a slice fits in `memory`, and adapt the tree after each."""
    sliced: list[int] = []
    part, tree, random = skeleton, measure(skeleton, merges), Random(0)
    while (peak := peak_bytes(tree.merges, tree.sizes, taped)) > memory:
        label = _best_label(part, tree)
        if label is None:
            raise LimitError(
                f"the contraction needs {format_bytes(peak)} of memory even in its smallest slices, "
                f"and the limit is {format_bytes(memory)}; raise --memory (in Python: tnformal.resources)"
            )
        sliced.append(label)
        part = without(part, [label])
        tree = measure(part, tree.merges)
        if len(merges) > 1:
            annealed = measure(part, anneal(part, tree, budget(tree, skeleton.size(sliced)) // 32, random))
            tree = min(tree, annealed, key=lambda tree: tree.load)
        cost = total_cost(sum(tree.operations), len(merges), skeleton.size(sliced))
        if cost > CURRENT.get().max_cost:
            raise too_costly(cost, estimate="at least", sliced_to=memory)
    return tree.merges, sliced


def _best_label(skeleton: Skeleton, tree: Tree) -> int | None:
    """Return the label that saves the most memory for the work that it makes the slices repeat."""
    entries: Counter[int] = Counter()
    work: Counter[int] = Counter()
    for scope, size in zip(tree.scopes, tree.sizes, strict=True):
        entries.update(dict.fromkeys(scope, size))
    for (left, right), operations in zip(tree.merges, tree.operations, strict=True):
        work.update(dict.fromkeys(tree.scopes[left] + tree.scopes[right], operations))
    all_entries, all_work = sum(tree.sizes), sum(tree.operations)

    def price(label: int) -> float:
        dim = skeleton.dims[label]
        saved = -math.log1p(-entries[label] / all_entries * (1 - 1 / dim))
        return (math.log(dim - (dim - 1) * work[label] / all_work) + 0.01) / saved

    return min(sorted(entries.keys() - set(skeleton.output)), key=price, default=None)

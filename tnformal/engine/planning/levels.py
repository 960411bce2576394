"""The small products at the bottom of a tree, sorted into levels whose products can be done together.

In a sparse network most products have a few dozen terms, and a call of numpy takes longer than all of them.
So their nodes share one flat buffer, and a level lists for each term where its two factors and its sum lie.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from tnformal.engine.limits import CURRENT
from tnformal.engine.planning.plan import PLANS, Plan, plan_bytes
from tnformal.engine.planning.positions import padded, ranges, strides, walk
from tnformal.engine.planning.skeleton import Skeleton
from tnformal.engine.planning.slicing import total_cost
from tnformal.engine.planning.tree import Product
from tnformal.engine.problem import Array

_SMALL = 512  # multiplications; a larger product is quicker on its own
_MAX_LEAVES = 64  # below a node, so that it seldom leaves the range of float64
_MIN_SAVED = 24  # steps, which repay setting the levels up; a level costs half a step
_TERMS, _TERMS_PER_STEP = 2**17, 32  # at most, so that levels take little more memory than the model
_TERM_BYTES = 160  # of the positions, the buffers and the temporaries, roughly


class Terms(NamedTuple):
    """Positions in a buffer: to each of `sums`, the product of `firsts` and `seconds` is added."""

    sums: Array
    firsts: Array
    seconds: Array


class Roots(NamedTuple):
    """The results that no level takes further. `entries` lists them one after another, cut at `ends`."""

    entries: Array
    ends: list[int]
    shapes: list[tuple[int, ...]]


class Readings(NamedTuple):
    """The labels that the levels sum out, and the entries of an operand that holds each.

    An entry belongs to one of `states`, which are numbered through all of the labels.
    """

    labels: list[int]
    states: Array
    entries: Array


@dataclass(frozen=True, eq=False)
class Levels:
    """The buffer holds the arrays at `leaves`, and then the results of the products, level by level.

    The plan `top` contracts the `roots`, followed by the arrays at `others`. Only it runs for each slice.
    """

    leaves: list[int]
    entries: int
    terms: Terms
    ends: list[int]
    roots: Roots
    others: list[int]
    top: Plan
    readings: Readings

    @cached_property
    def upward(self) -> list[Terms]:
        """The terms of each level."""
        return _cut(self.terms, self.ends)

    @cached_property
    def downward(self) -> list[Terms]:
        """The terms of the reverse pass. A factor's derivative gains the sum's times the other factor."""
        sums, firsts, seconds = self.terms
        pairs = np.stack([firsts, seconds], axis=1)
        terms = Terms(pairs.ravel(), sums.repeat(2), pairs[:, ::-1].ravel())
        return _cut(terms, [2 * end for end in self.ends])[::-1]


def levels_of(plan: Plan) -> Levels | None:
    """Return the levels of a plan, if they save time and fit. They may be remembered."""
    if len(plan.products) <= _MIN_SAVED:
        return None
    most = _TERMS + _TERMS_PER_STEP * len(plan.products)
    if memory := CURRENT.get().memory:
        most = min(most, memory // 8 // _TERM_BYTES)
    return PLANS.get(
        (plan, most),
        lambda: _levels(plan, most),
        lambda found: plan_bytes(plan) + (_TERM_BYTES * found.ends[-1] if found else 0),
    )


def _levels(plan: Plan, most_terms: int) -> Levels | None:
    (scopes, dims, output), count = plan.skeleton, len(plan.skeleton.scopes)
    nodes, widths = _by_height(plan)
    if not nodes or len(nodes) - len(widths) / 2 < _MIN_SAVED:
        return None
    chosen = [plan.products[node - count] for node in nodes]
    lefts, rights, left_labels, right_labels, labels, summed, multiplications = zip(*chosen, strict=True)
    if (term_ends := list(accumulate(multiplications)))[-1] > most_terms:
        return None
    used = {*lefts, *rights}
    leaves, others = sorted(used.intersection(range(count))), sorted(set(range(count)) - used)
    tops = [k for k, node in enumerate(nodes) if node not in used]

    left, right, result, sizes = np.array(lefts), np.array(rights), np.array(nodes), np.array(plan.sizes)
    starts, stored = np.zeros_like(sizes), np.concatenate([leaves, result])
    starts[stored] = (ends := sizes[stored].cumsum()) - sizes[stored]
    terms_per_entry = np.array(multiplications) // sizes[result]
    sums = np.arange(starts[nodes[0]], ends[-1]).repeat(terms_per_entry.repeat(sizes[result]))

    lengths = np.array([*dims, 1])  # the last is that of the padding
    rows = padded([*map(tuple.__add__, labels, summed), *left_labels, *right_labels])
    axes, operands = rows[: len(nodes)], rows[len(nodes) :].reshape(2, len(nodes), -1)
    left_strides, right_strides = strides(operands, axes[None], lengths)
    # Both positions in one number, so that one walk finds them.
    both = walk(lengths[axes], starts[left] << 32 | starts[right], left_strides << 32 | right_strides)

    row, axis = (np.arange(axes.shape[1])[::-1] < np.array(list(map(len, summed)))[:, None]).nonzero()
    readings = _readings(
        axes[row, axis], lengths, starts[left[row]], sizes[left[row]], left_strides[row, axis]
    )
    roots = Roots(
        ranges(starts[result[tops]], sizes[result[tops]]),
        [0, *sizes[result[tops]].cumsum().tolist()],
        [tuple([dims[label] for label in labels[k]]) for k in tops],
    )
    lengths[axes[row, axis]] = 1
    top_scopes = (*[labels[k] for k in tops], *[scopes[k] for k in others])
    skeleton = Skeleton(top_scopes, tuple(lengths[:-1].tolist()), output)
    top = _top(plan, skeleton, [nodes[k] for k in tops] + others, set(nodes))
    level_ends = [term_ends[end - 1] for end in accumulate(widths)]
    terms = Terms(sums, both >> 32, both & (2**32 - 1))
    return Levels(leaves, int(ends[-1]), terms, level_ends, roots, others, top, readings)


def _by_height(plan: Plan) -> tuple[list[int], list[int]]:
    """Return the nodes with only small products and no slice below, by height, and how many each has."""
    products, leaves, sliced = plan.products, len(plan.skeleton.scopes), set(plan.sliced)
    never, heights, below = len(products) + 1, [0] * leaves, [1] * leaves
    if sliced:
        heights = [0 if sliced.isdisjoint(scope) else never for scope in plan.skeleton.scopes]
    for left, right, _, _, _, _, multiplications in products:
        below.append(count := below[left] + below[right])
        if multiplications > _SMALL or count > _MAX_LEAVES:
            heights.append(never)
        else:
            heights.append(1 + (heights[left] if heights[left] > heights[right] else heights[right]))
    heights[-1] = never  # the top keeps a product
    counts = Counter(heights[leaves:])
    widths = [counts[height] for height in sorted(counts) if height < never]
    return sorted(range(leaves, len(heights)), key=heights.__getitem__)[: sum(widths)], widths


def _readings(labels: Array, dims: Array, starts: Array, sizes: Array, steps: Array) -> Readings:
    """Each label has the stride `steps` in the operand of that start and size."""
    within, own = ranges(0, sizes), dims[labels]
    states = within // steps.repeat(sizes) % own.repeat(sizes) + (own.cumsum() - own).repeat(sizes)
    return Readings(labels.tolist(), states, within + starts.repeat(sizes))


def _top(plan: Plan, skeleton: Skeleton, leaves: list[int], done: set[int]) -> Plan:
    """Return the plan of the products that are not `done`, on a skeleton with these nodes as its leaves."""
    count = len(plan.skeleton.scopes)
    nodes = leaves + sorted(set(range(count, len(plan.sizes))) - done)
    number = dict(zip(nodes, range(len(nodes)), strict=True))
    old = [plan.products[node - count] for node in nodes[len(leaves) :]]
    merges = [(number[product.left], number[product.right]) for product in old]
    products = [Product._make(merge + product[2:]) for merge, product in zip(merges, old, strict=True)]
    cost = total_cost(sum([product.multiplications for product in old]), len(old), plan.slices)
    return Plan(
        skeleton, merges, plan.sliced, products, [plan.sizes[node] for node in nodes], plan.slices, cost
    )


def _cut(terms: Terms, ends: list[int]) -> list[Terms]:
    sums, firsts, seconds = terms
    return [Terms(sums[a:b], firsts[a:b], seconds[a:b]) for a, b in pairwise([0, *ends])]

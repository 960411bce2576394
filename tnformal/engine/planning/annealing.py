"""Improving a contraction tree by simulated annealing. A move turns (A B) C into (A C) B."""

import math
from random import Random

from tnformal.engine.planning.skeleton import Skeleton
from tnformal.engine.planning.tree import OPERATIONS_PER_ENTRY, Merges, Tree

_NEGLIGIBLE = 128  # multiplications; subtrees below this are moved whole


def anneal(skeleton: Skeleton, tree: Tree, moves: int, random: Random) -> Merges:
    """Try about this many moves on the costly part of `tree`, and return the best tree met."""
    leaves = len(skeleton.scopes)
    children = [(0, 0)] * leaves + tree.merges
    movable = _costly_nodes(tree, leaves)
    if not movable:
        return tree.merges
    masks, size = _bit_masks(
        skeleton, tree, [*movable, *(child for node in movable for child in children[node])]
    )
    work = [entries / OPERATIONS_PER_ENTRY for entries in size]
    load = [0.0] * len(children)
    for node in movable:
        a, b = children[node]
        load[node] = size[masks[node].bit_count()] + work[(masks[a] | masks[b]).bit_count()]
    least = sum(load)
    best = children.copy()
    sweeps = max(1, moves // len(movable))
    uniform = random.random
    hottest = min(0.3, 0.04 * math.log(sweeps))  # a short run has no time to cool down again
    for sweep in range(sweeps):
        heat = hottest * (1 - sweep / sweeps)
        for node in movable:
            inner, c = children[node]
            if not load[inner] or (load[c] and uniform() < 0.5):
                inner, c = c, inner
                if not load[inner]:
                    continue
            a, b = children[inner]
            if uniform() < 0.5:
                a, b = b, a
            both, other, outside = masks[a] | masks[c], masks[b], masks[node]
            joined = both & (other | outside)
            below = size[joined.bit_count()] + work[both.bit_count()]
            above = size[outside.bit_count()] + work[(joined | other).bit_count()]
            before = load[inner] + load[node]
            if below + above <= before or (below + above) * uniform() ** heat < before:
                children[inner], children[node], masks[inner] = (a, c), (inner, b), joined
                load[inner], load[node] = below, above
        total = sum(map(load.__getitem__, movable))
        if total < least:
            least, best = total, children.copy()
    return _in_order(best, leaves)


def _costly_nodes(tree: Tree, leaves: int) -> list[int]:
    """Return the merges whose subtree has a noticeable share of the cost, parents first."""
    below = [0] * leaves
    for (left, right), operations in zip(tree.merges, tree.operations, strict=True):
        below.append(below[left] + below[right] + operations)
    return [node for node in range(len(below) - 1, leaves - 1, -1) if below[node] > _NEGLIGIBLE]


def _bit_masks(skeleton: Skeleton, tree: Tree, nodes: list[int]) -> tuple[list[int], list[float]]:
    """Give each label bits in proportion to the logarithm of its dimension, so a size is a count of bits."""
    labels = sorted(frozenset().union(*(tree.scopes[node] for node in nodes)))
    dims = {skeleton.dims[label] for label in labels}
    unit = math.log2(min(dims)) if len(dims) == 1 else 1 if all(dim.bit_count() == 1 for dim in dims) else 0.2
    bits, used = {}, 0
    for label in labels:
        width = round(math.log2(skeleton.dims[label]) / unit)
        bits[label] = ((1 << width) - 1) << used
        used += width
    masks = [0] * len(tree.scopes)
    for node in nodes:
        masks[node] = sum(map(bits.__getitem__, tree.scopes[node]))
    return masks, [2 ** min(count * unit, 900) for count in range(used + 1)]


def _in_order(children: list[tuple[int, int]], leaves: int) -> Merges:
    """Number the merges again, depth first, so that each comes after its operands."""
    order, stack = [], [len(children) - 1]
    while stack:
        node = stack.pop()
        if node >= leaves:
            order.append(node)
            stack += children[node]
    number = list(range(len(children)))
    for position, node in enumerate(reversed(order), leaves):
        number[node] = position
    return [(number[children[node][0]], number[children[node][1]]) for node in reversed(order)]

"""The search for a cheap contraction tree. It takes time in proportion to the cost of the best tree so far.

Effort is counted in annealing moves, about 0.4 µs each, and never read from a clock: a layout always gets the
same tree.
"""

import math
from random import Random

from tnformal.engine.layout import Layout
from tnformal.engine.limits import CURRENT, too_costly
from tnformal.engine.ordering import Elimination, min_fill
from tnformal.engine.refining import refine
from tnformal.engine.tree import Merges, Tree, measure, merges_from_order

_LOAD_PER_MOVE = 600  # with this, the search takes about a third as long as the contraction
_MAX_MOVES = 12_000_000
_MIN_MOVES = 2000
_RESCUE = 2**12  # annealing seldom gains more than this factor


def first_order(layout: Layout) -> Elimination:
    """Return the order with which the search starts."""
    if len(layout.dims) <= 10 and (states := math.prod(layout.dims)) <= 256:
        # Any order is cheaper than choosing one.
        order = [label for label, dim in enumerate(layout.dims) if dim > 1 and label not in layout.output]
        return Elimination(order, states, 0)
    return min_fill(layout, CURRENT.get().max_cost)


def is_worth_improving(layout: Layout, first: Elimination, passes: float) -> bool:
    """Whether `passes` contractions in this order would take longer than a first attempt to do better."""
    return first.order is None or 2 * first.entries * passes > _LOAD_PER_MOVE * _restart_moves(layout, first)


def budget(tree: Tree, passes: float) -> int:
    """Return the moves that are worth spending on `tree`."""
    hopeless = sum(tree.operations) > CURRENT.get().max_cost * _RESCUE
    return int(min(tree.load * passes / _LOAD_PER_MOVE, _MAX_MOVES / 8 if hopeless else _MAX_MOVES))


def search(layout: Layout, first: Elimination, passes: float) -> Merges:
    """Alternate randomized restarts and annealing, in rounds of doubling length."""
    if first.order is None:
        raise too_costly(first.entries, estimate="far more than")
    merges = merges_from_order(layout, first.order)
    if not is_worth_improving(layout, first, passes) or len(merges) < 2:
        return merges
    random = Random(0)
    best = start = measure(layout, merges)
    restart = _restart_moves(layout, first)
    spent, moves = 0, restart
    while (moves := min(moves, budget(best, passes) - spent)) >= restart // 2:
        source = best
        for _ in range(moves // (2 * restart)):
            noise = [1 + random.random() / 2 for _ in layout.dims]
            if (order := min_fill(layout, CURRENT.get().max_cost, noise).order) is not None:
                tree = measure(layout, merges_from_order(layout, order))
                if tree.load < start.load:
                    source = start = tree
            spent += restart
        refined = measure(layout, refine(layout, source, moves, random))
        best = min(best, source, refined, key=lambda tree: tree.load)
        spent += moves + restart // 2
        moves *= 2
    return best.merges


def _restart_moves(layout: Layout, first: Elimination) -> int:
    return _MIN_MOVES + 20 * len(layout.scopes) + 10 * first.links

"""The search for a cheap contraction tree. It takes time in proportion to the cost of the best tree so far.

Effort is counted in annealing moves, about 0.5 µs each, and never read from a clock: a skeleton always gets
the same tree.
"""

import math
from random import Random

from tnformal.engine.limits import CURRENT, too_costly
from tnformal.engine.planning.annealing import anneal
from tnformal.engine.planning.ordering import Elimination, min_fill
from tnformal.engine.planning.skeleton import Skeleton
from tnformal.engine.planning.tree import Tree, measure, merges_from_order

_LOAD_PER_MOVE = 600  # with this, the search takes about a third as long as the contraction
_MAX_MOVES = 12_000_000
_MIN_MOVES = 2000
_ANY_ORDER_STATES = 256
_RESCUE = 2**12  # annealing seldom gains more than this factor


def first_order(skeleton: Skeleton, shallow: bool = False) -> Elimination:
    """Return the order with which the search starts."""
    if len(skeleton.dims) <= 10 and (states := math.prod(skeleton.dims)) <= _ANY_ORDER_STATES:
        # Any order is cheaper than choosing one.
        order = [label for label, dim in enumerate(skeleton.dims) if dim > 1 and label not in skeleton.output]
        return Elimination(order, states, 0)
    return min_fill(skeleton, CURRENT.get().max_cost, None, shallow)


def is_worth_improving(skeleton: Skeleton, first: Elimination, passes: float) -> bool:
    """Whether `passes` contractions in this order would take longer than a first attempt to do better."""
    return first.order is None or 2 * first.entries * passes > _LOAD_PER_MOVE * _restart_moves(
        skeleton, first
    )


def budget(tree: Tree, passes: float) -> int:
    """Return the moves that are worth spending on `tree`."""
    hopeless = sum(tree.operations) > CURRENT.get().max_cost * _RESCUE
    return int(min(tree.load * passes / _LOAD_PER_MOVE, _MAX_MOVES / 8 if hopeless else _MAX_MOVES))


def find_tree(skeleton: Skeleton, first: Elimination, passes: float) -> Tree:
    """Alternate randomized restarts and annealing, in rounds of doubling length."""
    if first.order is None:
        raise too_costly(first.entries, estimate="far more than")
    best = start = measure(skeleton, merges_from_order(skeleton, first.order))
    if not is_worth_improving(skeleton, first, passes) or len(best.merges) < 2:
        return best
    random = Random(0)
    restart = _restart_moves(skeleton, first)
    spent, moves = 0, restart
    while (moves := min(moves, budget(best, passes) - spent)) >= restart // 2:
        source = best
        for _ in range(moves // (2 * restart)):
            noise = [1 + random.random() / 2 for _ in skeleton.dims]
            if (order := min_fill(skeleton, CURRENT.get().max_cost, noise, first.shallow).order) is not None:
                tree = measure(skeleton, merges_from_order(skeleton, order))
                if tree.load < start.load:
                    source = start = tree
            spent += restart
        annealed = measure(skeleton, anneal(skeleton, source, moves, random))
        best = min(best, source, annealed, key=lambda tree: tree.load)
        spent += moves + restart // 2
        moves *= 2
    return best


def _restart_moves(skeleton: Skeleton, first: Elimination) -> int:
    return _MIN_MOVES + 20 * len(skeleton.scopes) + 10 * first.links

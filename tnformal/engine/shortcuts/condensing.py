"""Making a sum smaller: first by what is cheap to try, and then by what its cost repays."""

from collections.abc import Collection

from tnformal.engine.planning.ordering import Elimination
from tnformal.engine.planning.plan import known_order, pruned_briefly
from tnformal.engine.planning.simplifying import Reduced, reduce
from tnformal.engine.planning.tree_search import is_worth_improving
from tnformal.engine.problem import Problem
from tnformal.engine.shortcuts.constant_sums import simplified, with_choices_joined
from tnformal.engine.shortcuts.factors import Factors

_FEW_ARRAYS = 12  # up to here simplifying takes longer than it saves, unless the arrays are large
_COSTLY = 2**28  # entries of a first order; below this, merging tables does not pay if most labels stay


def condensed(
    problem: Problem, keep: Collection[int], factors: Factors | None = None
) -> tuple[Reduced, Elimination]:
    """Reduce a problem of which only sums to the labels `keep` are wanted, and find a first order for it."""
    keep = {*keep, *problem.states}
    keeps_few = 2 * len(keep) <= len(problem.dims)
    if keeps_few and len(problem.arrays) > _FEW_ARRAYS:
        problem = factors.simplified(problem, keep) if factors else simplified(problem, keep)
    reduced = reduce(problem)
    first = known_order(reduced.skeleton, shallow=True)
    if not is_worth_improving(reduced.skeleton, first, 1):
        return reduced, first
    arrays, skeleton, states = reduced = pruned_briefly(reduced, first)
    if not keeps_few and first.entries < _COSTLY:
        return reduced, known_order(skeleton, shallow=True)
    smaller = simplified(Problem(arrays, *skeleton), keep, thorough=True)
    problems = filter(None, [smaller, with_choices_joined(smaller, keep)])
    choices = [reduce(problem)._replace(states=states) for problem in problems]
    return min(
        [(one, known_order(one.skeleton, shallow=True)) for one in choices], key=lambda pair: pair[1].entries
    )

"""Shrinking a conflict until none of its members can go.

Members are left out in batches. If a conflict remains, its refutation names the members that it used, and the
others go too. If a model appears that breaks just one member, that member is needed.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from tnformal.errors import LimitError, warn
from tnformal.logical.solver.constraints import Constraints
from tnformal.logical.solver.satisfiability import solve
from tnformal.logical.solver.search import MIN_STEPS, step_limit

_FLIPS = 8  # of one atom, so that an atom which is in every rule does not make the work quadratic
_SLOWDOWN = 4  # of a step of the solver, when it has hundreds of members to switch


def minimal_conflict(
    constraints: Constraints, conflict: Iterable[int], given: Sequence[int] = ()
) -> tuple[int, ...]:
    """Return positions from `conflict` that have no model together with those `given`, and none to spare.

    It must be the last question to `constraints`. If the limit on cost ends the shrinking, it warns.
    """
    kept, needed = {*conflict, *given}, set(given)
    holders = defaultdict(list)
    for position in sorted(kept):
        for label in constraints.scope(position):
            holders[label].append(position)
    flips: Counter[int] = Counter()

    def flippable(position: int) -> Iterator[int]:
        return (v for v in constraints.scope(position) if constraints.dims[v] == 2 and flips[v] < _FLIPS)

    def rotate(broken: int, model: list[int]) -> None:
        """Flip atoms of the one broken member. Where just one other breaks instead, that is needed too."""
        needed.add(broken)
        path: list[tuple[int | None, Iterator[int]]] = [(None, flippable(broken))]
        while path:
            if (label := next(path[-1][1], None)) is None:
                label = path.pop()[0]
            else:
                flips[label] += 1
                model[label] ^= 1
                failed = [k for k in holders[label] if k in kept and not constraints.holds(k, model)]
                if len(failed) == 1 and failed[0] not in needed:
                    needed.add(failed[0])
                    path.append((label, flippable(failed[0])))
                    continue
            if label is not None:
                model[label] ^= 1

    learner = constraints.learner
    most_steps = max(step_limit() / _SLOWDOWN, MIN_STEPS) + (learner.steps_spent() if learner else 0)
    size = 1
    while doubtful := sorted(kept - needed):
        if (learner := constraints.learner) is not None:
            if learner.steps_spent() > most_steps:
                break
            learner.settle(needed, kept)
        batch = doubtful[-size:]
        try:
            model, smaller = solve(constraints, [*given, *sorted(kept.difference(batch, given))])
        except LimitError:
            break
        if model is None:
            kept, size = {*smaller, *given}, 2 * len(batch)
            continue
        size = max(len(batch) // 2, 1)
        if len(broken := [k for k in batch if not constraints.holds(k, model)]) == 1:
            rotate(broken[0], model)
    if doubtful:
        warn(
            f"the formulas that are named suffice, but up to {len(doubtful)} of them may not be needed; "
            "raise --max-cost to find out (in Python: tnformal.resources)"
        )
    return tuple(sorted(kept.difference(given)))

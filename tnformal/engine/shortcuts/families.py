"""All marginals of a wide directed network, from many narrow ones: a label needs only its ancestors."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from tnformal.engine.limits import CURRENT
from tnformal.engine.planning.ordering import Elimination
from tnformal.engine.planning.plan import known_order
from tnformal.engine.planning.simplifying import Reduced, reduce
from tnformal.engine.planning.slicing import STEP_COST
from tnformal.engine.problem import Array, Problem, Scope
from tnformal.engine.shortcuts.constant_sums import Conditional, directed_part

_WIDE = 2**24  # entries of a first order; a smaller network is contracted whole
_SEARCH_GAIN = 16  # a search often does this much better than the first order
_MAX_TABLES = 200_000  # in all families, which takes some seconds to order


class Family(NamedTuple):
    """A problem with labels of its own, and the one that it has for each label whose marginal it gives."""

    problem: Problem
    labels: dict[int, int]


def families(reduced: Reduced, first: Elimination, wanted: Collection[int]) -> list[Family] | None:
    """Return problems that give the wanted marginals, if they cost far less together than the whole.

    The first has the sum of the whole. Labels with one state are in none of them.
    """
    if first.entries < _WIDE:
        return None
    core, conditionals = directed_part(Problem(reduced.arrays, *reduced.skeleton))
    if not conditionals:
        return None
    found, tables = [], 0
    budget = min(first.entries // _SEARCH_GAIN, CURRENT.get().max_cost)
    for family in _each_family(core, conditionals, reduced.skeleton.dims, wanted):
        tables += len(family.problem.arrays)
        budget -= known_order(reduce(family.problem).skeleton, shallow=True).entries + STEP_COST * len(
            family.problem.arrays
        )
        if budget < 0 or tables > _MAX_TABLES:
            return None
        found.append(family)
    return found


def _each_family(
    core: Problem, conditionals: Sequence[Conditional], dims: Sequence[int], wanted: Collection[int]
) -> Iterator[Family]:
    """Yield the core, and then the core with the ancestors of each label that is still wanted."""
    pending = {label for label in wanted if dims[label] > 1}
    shared = [label for label, dim in enumerate(core.dims) if dim > 1]

    def family(members: list[int], arrays: Sequence[Array], scopes: Sequence[Scope]) -> Family:
        own = {label: k for k, label in enumerate(members)}
        labels = {label: k for label, k in own.items() if label in pending}
        pending.difference_update(labels)
        own_scopes = [tuple([own[label] for label in scope]) for scope in scopes]
        return Family(Problem(arrays, own_scopes, [dims[label] for label in members]), labels)

    yield family(shared, core.arrays, core.scopes)
    if not all(array.any() for array in core.arrays):
        return  # the sum is 0, so there are no marginals
    by_label = {conditional.label: conditional for conditional in conditionals}
    for child in reversed(conditionals):
        if child.label in pending:
            ancestors, seen = [child], {child.label}
            for member in ancestors:
                ancestors += [by_label[v] for v in member.scope if v in by_label and v not in seen]
                seen.update(member.scope)
            labels, arrays, scopes = zip(*ancestors, strict=True)
            yield family([*shared, *labels], [*core.arrays, *arrays], [*core.scopes, *scopes])

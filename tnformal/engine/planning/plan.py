"""Plans: the steps of a contraction and what they will cost, known before anything is allocated."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from tnformal.engine.cache import Cache
from tnformal.engine.limits import CURRENT, ENTRY_BYTES, memory_limit, too_costly
from tnformal.engine.planning.ordering import Elimination
from tnformal.engine.planning.pruning import surviving_states
from tnformal.engine.planning.simplifying import Reduced, reduce, restrict
from tnformal.engine.planning.skeleton import Skeleton
from tnformal.engine.planning.slicing import peak_bytes, slice_to_fit, total_cost, without
from tnformal.engine.planning.steps import Step, lay_out
from tnformal.engine.planning.tree import Merges, Product, Tree, measure
from tnformal.engine.planning.tree_search import find_tree, first_order, is_worth_improving
from tnformal.engine.problem import Problem
from tnformal.errors import InputError

_TAPED_PASSES = 3  # the reverse pass does two products for each one forward
_PEAK_PER_ENTRY = 3 * ENTRY_BYTES  # were all nodes kept, and copied twice
_STEP_BYTES, _LABEL_BYTES = 700, 48  # what a plan takes, roughly

PLANS = Cache(2**25)
"""Orders and plans, and what is worked out from these alone."""


@dataclass(frozen=True, eq=False)
class Plan:
    """A contraction tree for one skeleton, the labels that are sliced, and one slice's products and nodes."""

    skeleton: Skeleton
    merges: Merges
    sliced: Sequence[int]
    products: list[Product]
    sizes: list[int]
    slices: int
    cost: int

    @cached_property
    def steps(self) -> list[Step]:
        """The products as those of matrices."""
        return lay_out(self.products, self.skeleton.dims)

    def peak_memory(self, taped: bool) -> int:
        """Return a bound on the bytes that one slice takes."""
        return self._peaks[taped]

    def fits(self, taped: bool, growth: int = 1) -> bool:
        """Whether a slice fits in memory when its entries are `growth` times as large."""
        bound = growth * _PEAK_PER_ENTRY * self._entries
        memory = memory_limit(bound)
        return bound <= memory or growth * self.peak_memory(taped) <= memory

    @cached_property
    def _peaks(self) -> tuple[int, int]:
        return peak_bytes(self.merges, self.sizes, False), peak_bytes(self.merges, self.sizes, True)

    @cached_property
    def _entries(self) -> int:
        return sum(self.sizes)


def compile_plan(skeleton: Skeleton, merges: Merges, sliced: Sequence[int] = ()) -> Plan:
    """Compile a tree, and count its cost."""
    return _plan_of(skeleton, measure(without(skeleton, sliced) if sliced else skeleton, merges), sliced)


def _plan_of(skeleton: Skeleton, tree: Tree, sliced: Sequence[int] = ()) -> Plan:
    merges, _, sizes, products = tree
    slices, operations = skeleton.size(sliced), sum(tree.operations)
    cost = total_cost(operations, len(products), slices)
    return Plan(skeleton, merges, sliced, products, sizes, slices, cost)


def within_limits(plan: Plan, taped: bool, growth: int = 1) -> Plan:
    """Return `plan`, sliced if it does not fit in memory, or refuse it as too costly."""
    if plan.cost > CURRENT.get().max_cost:
        raise too_costly(plan.cost)
    if plan.fits(taped, growth):
        return plan
    memory = memory_limit(math.inf) // growth
    return compile_plan(plan.skeleton, *slice_to_fit(plan.skeleton, plan.merges, memory, taped))


def prepare(problem: Problem, taped: bool, plan: Plan | None = None) -> tuple[Reduced, Plan]:
    """Reduce `problem`, and plan it unless a plan is given. Every label stays."""
    reduced = reduce(problem)
    if plan is None:
        first, passes = known_order(reduced.skeleton), _TAPED_PASSES if taped else 1
        if is_worth_improving(reduced.skeleton, first, passes):
            reduced = pruned_briefly(reduced, first)
            first = known_order(reduced.skeleton)
        return reduced, planned(reduced.skeleton, first, passes, taped)
    if plan.skeleton != reduced.skeleton and plan.skeleton != (reduced := pruned(reduced)).skeleton:
        raise InputError("the plan was made for other factors or other observed variables; make a new one")
    return reduced, within_limits(plan, taped)


def planned(skeleton: Skeleton, first: Elimination, passes: float, taped: bool) -> Plan:
    """Return the plan that a search from the `first` order of `skeleton` finds, for so many `passes`."""
    plan = PLANS.get(
        (skeleton, CURRENT.get().max_cost, passes, first.shallow),
        lambda: _plan_of(skeleton, find_tree(skeleton, first, passes)),
        plan_bytes,
    )
    return within_limits(plan, taped)


def plan_bytes(plan: Plan) -> int:
    """Estimate the memory that it takes to remember a plan."""
    return _STEP_BYTES * len(plan.skeleton.scopes) + _LABEL_BYTES * len(plan.skeleton.dims)


def known_order(skeleton: Skeleton, shallow: bool = False) -> Elimination:
    """Return the `first_order`, which may be remembered."""
    return PLANS.get(
        (skeleton, CURRENT.get().max_cost, shallow),
        lambda: first_order(skeleton, shallow),
        lambda _: _LABEL_BYTES * (2 * len(skeleton.scopes) + len(skeleton.dims) + 8),
    )


def forget_plans() -> None:
    """Make the next query plan anew. No answer changes."""
    PLANS.clear()


def plan_ahead(problem: Problem, taped: bool, uses: int, use_zeros: bool) -> Plan:
    """Plan with the effort that this many uses repay; from the skeleton alone, unless `use_zeros`."""
    reduced = reduce(problem)
    skeleton = (pruned(reduced) if use_zeros else reduced).skeleton
    tree = find_tree(skeleton, first_order(skeleton), uses * (_TAPED_PASSES if taped else 1))
    return within_limits(_plan_of(skeleton, tree), taped)


def without_impossible_states(problem: Problem) -> Problem:
    """Return `problem` with only those states counting that its zeros do not rule out."""
    return problem._replace(states=pruned(reduce(problem)).states)


def rough_cost(problem: Problem) -> int:
    """Estimate the cost from a first order alone, which is far quicker than a plan."""
    return known_order(reduce(problem).skeleton).entries


def pruned(reduced: Reduced) -> Reduced:
    """Drop the states that zeros rule out."""
    return restrict(reduced, surviving_states(reduced.arrays, reduced.skeleton, math.inf))


def pruned_briefly(reduced: Reduced, first: Elimination) -> Reduced:
    """The same, with no more effort than a contraction in the `first` order would take."""
    effort = math.inf if first.order is None else first.entries
    states = surviving_states(reduced.arrays, reduced.skeleton, effort)
    return restrict(reduced, states) if states else reduced

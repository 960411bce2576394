"""Plans: the steps of a contraction and what they will cost, known before anything is allocated."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from tnformal.engine.limits import CURRENT, ENTRY_BYTES, memory_limit, too_costly
from tnformal.engine.planning.pruning import surviving_states
from tnformal.engine.planning.simplifying import Reduced, reduce, restrict
from tnformal.engine.planning.skeleton import Skeleton
from tnformal.engine.planning.slicing import peak_bytes, slice_to_fit, total_cost, without
from tnformal.engine.planning.steps import Step, compile_steps
from tnformal.engine.planning.tree import Merges, measure, merges_from_order
from tnformal.engine.planning.tree_search import find_tree, first_order, is_worth_improving
from tnformal.engine.problem import Problem
from tnformal.errors import InputError

_TAPED_PASSES = 3  # the reverse pass does two products for each one forward
_PEAK_PER_COST = 9 * ENTRY_BYTES  # no array of a step has more entries than the step has multiplications
_FEW_STATES = 4096  # up to here a plan is neither pruned nor searched for


@dataclass(frozen=True, eq=False)
class Plan:
    """A contraction tree for one skeleton, with the labels that are sliced, and the steps of one slice."""

    skeleton: Skeleton
    merges: Merges
    sliced: Sequence[int]
    steps: list[Step]
    slices: int
    cost: int

    def peak_memory(self, taped: bool) -> int:
        """Return a bound on the bytes that one slice takes."""
        return self._peaks[taped]

    def fits(self, taped: bool, growth: int = 1) -> bool:
        """Whether a slice fits in memory when its entries are `growth` times as large."""
        bound = growth * _PEAK_PER_COST * self.cost
        memory = memory_limit(bound)
        return bound <= memory or growth * self.peak_memory(taped) <= memory

    @cached_property
    def _peaks(self) -> tuple[int, int]:
        tree = measure(without(self.skeleton, self.sliced), self.merges)
        return peak_bytes(tree, taped=False), peak_bytes(tree, taped=True)


def compile_plan(skeleton: Skeleton, merges: Merges, sliced: Sequence[int] = ()) -> Plan:
    """Compile a tree, and count its cost."""
    steps, operations = compile_steps(without(skeleton, sliced) if sliced else skeleton, merges)
    slices = skeleton.size(sliced)
    return Plan(skeleton, merges, sliced, steps, slices, total_cost(operations, len(steps), slices))


def within_limits(plan: Plan, taped: bool, growth: int = 1) -> Plan:
    """Return `plan`, sliced if it does not fit in memory, or refuse it as too costly."""
    if plan.cost > CURRENT.get().max_cost:
        raise too_costly(plan.cost)
    if plan.fits(taped, growth):
        return plan
    memory = memory_limit(math.inf) // growth
    return compile_plan(plan.skeleton, *slice_to_fit(plan.skeleton, plan.merges, memory, taped))


def prepare(problem: Problem, taped: bool, plan: Plan | None = None) -> tuple[Reduced, Plan]:
    """Simplify `problem`, and plan it unless a plan is given."""
    reduced = reduce(problem)
    skeleton = reduced.skeleton
    if plan is not None:
        if plan.skeleton != skeleton and plan.skeleton != (reduced := pruned(reduced)).skeleton:
            raise InputError(
                "the plan was made for other factors or other observed variables; make a new one"
            )
        return reduced, within_limits(plan, taped)
    if (
        not taped
        and len(skeleton.scopes) <= 32
        and len(skeleton.dims) <= 16
        and math.prod(skeleton.dims) <= _FEW_STATES
    ):
        return reduced, within_limits(_small_plan(skeleton), taped)
    passes = _TAPED_PASSES if taped else 1
    first = first_order(skeleton)
    effort = math.inf if first.order is None else first.entries
    if is_worth_improving(skeleton, first, passes) and (
        states := surviving_states(reduced.arrays, skeleton, effort)
    ):
        reduced = restrict(reduced, states)
        skeleton = reduced.skeleton
        first = first_order(skeleton)
    return reduced, within_limits(compile_plan(skeleton, find_tree(skeleton, first, passes)), taped)


def plan_ahead(problem: Problem, taped: bool, uses: int, use_zeros: bool) -> Plan:
    """Plan with the effort that this many uses repay; from the skeleton alone, unless `use_zeros`."""
    reduced = reduce(problem)
    skeleton = (pruned(reduced) if use_zeros else reduced).skeleton
    merges = find_tree(skeleton, first_order(skeleton), uses * (_TAPED_PASSES if taped else 1))
    return within_limits(compile_plan(skeleton, merges), taped)


def without_impossible_states(problem: Problem) -> Problem:
    """Return `problem` with only those states counting that its zeros do not rule out."""
    return problem._replace(states=pruned(reduce(problem)).states)


def rough_cost(problem: Problem) -> int:
    """Estimate the cost from a first order alone, which is far quicker than a plan."""
    return first_order(reduce(problem).skeleton).entries


def pruned(reduced: Reduced) -> Reduced:
    """Drop the states that zeros rule out."""
    return restrict(reduced, surviving_states(reduced.arrays, reduced.skeleton, math.inf))


@lru_cache(maxsize=4096)
def _small_plan(skeleton: Skeleton) -> Plan:
    """Plan a skeleton of few states. These are remembered, as message passing repeats a few of them."""
    order = first_order(skeleton).order or []
    return compile_plan(skeleton, merges_from_order(skeleton, order))

"""Plans: the steps of a contraction and what they will cost, known before anything is allocated."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from tnformal.engine.layout import Layout
from tnformal.engine.limits import CURRENT, ENTRY_BYTES, memory_limit, too_costly
from tnformal.engine.problem import Problem, Reduced, reduce, restrict
from tnformal.engine.pruning import possible_states
from tnformal.engine.search import first_order, is_worth_improving, search
from tnformal.engine.slicing import peak_bytes, slice_to_fit, total_cost, without
from tnformal.engine.steps import Step, compile_steps
from tnformal.engine.tree import Merges, measure, merges_from_order
from tnformal.errors import InputError

_TAPED_PASSES = 3  # the reverse pass does two products for each one forward
_PEAK_PER_COST = 9 * ENTRY_BYTES  # no array of a step has more entries than the step has multiplications


@dataclass(frozen=True, eq=False)
class Plan:
    """A contraction tree for one layout, with the labels that are sliced, and the steps of one slice."""

    layout: Layout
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
        tree = measure(without(self.layout, self.sliced), self.merges)
        return peak_bytes(tree, taped=False), peak_bytes(tree, taped=True)


def compile_plan(layout: Layout, merges: Merges, sliced: Sequence[int] = ()) -> Plan:
    """Compile a tree, and count its cost."""
    steps, operations = compile_steps(without(layout, sliced) if sliced else layout, merges)
    slices = layout.size(sliced)
    return Plan(layout, merges, sliced, steps, slices, total_cost(operations, len(steps), slices))


def within_limits(plan: Plan, taped: bool, growth: int = 1) -> Plan:
    """Return `plan`, sliced if it does not fit in memory, or refuse it as too costly."""
    if plan.cost > CURRENT.get().max_cost:
        raise too_costly(plan.cost)
    if plan.fits(taped, growth):
        return plan
    memory = memory_limit(growth * plan.peak_memory(taped)) // growth
    return compile_plan(plan.layout, *slice_to_fit(plan.layout, plan.merges, memory, taped))


def prepare(problem: Problem, taped: bool, plan: Plan | None = None) -> tuple[Reduced, Plan]:
    """Simplify `problem`, and plan it unless a plan is given."""
    reduced = reduce(problem)
    layout = reduced.layout
    if plan is not None:
        if plan.layout != layout and plan.layout != (reduced := pruned(reduced)).layout:
            raise InputError(
                "the plan was made for other factors or other observed variables; make a new one"
            )
        return reduced, within_limits(plan, taped)
    if not taped and len(layout.scopes) <= 32 and len(layout.dims) <= 16 and math.prod(layout.dims) <= 4096:
        return reduced, within_limits(_small_plan(layout), taped)
    passes = _TAPED_PASSES if taped else 1
    first = first_order(layout)
    effort = math.inf if first.order is None else first.entries
    if is_worth_improving(layout, first, passes) and (
        states := possible_states(reduced.arrays, layout, effort)
    ):
        reduced = restrict(reduced, states)
        layout = reduced.layout
        first = first_order(layout)
    return reduced, within_limits(compile_plan(layout, search(layout, first, passes)), taped)


def plan_ahead(problem: Problem, taped: bool, uses: int, use_zeros: bool) -> Plan:
    """Plan with the effort that this many uses repay; from the layout alone, unless `use_zeros`."""
    reduced = reduce(problem)
    layout = (pruned(reduced) if use_zeros else reduced).layout
    merges = search(layout, first_order(layout), uses * (_TAPED_PASSES if taped else 1))
    return within_limits(compile_plan(layout, merges), taped)


def pruned(reduced: Reduced) -> Reduced:
    """Drop the states that zeros rule out."""
    return restrict(reduced, possible_states(reduced.arrays, reduced.layout, math.inf))


@lru_cache(maxsize=4096)
def _small_plan(layout: Layout) -> Plan:
    """Plan a layout of few states. These are remembered, as message passing repeats a few of them."""
    order = first_order(layout).order or []
    return compile_plan(layout, merges_from_order(layout, order))

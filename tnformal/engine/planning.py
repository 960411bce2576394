"""Plans: the steps of a contraction and what they will cost, known before anything is allocated."""

import math
from dataclasses import dataclass

from tnformal.engine.layout import Layout
from tnformal.engine.limits import ENTRY_BYTES, MAX_COST, memory_limit
from tnformal.engine.ordering import min_fill_order
from tnformal.engine.steps import Step, compile_steps
from tnformal.engine.tree import merges_from_order
from tnformal.errors import LimitError


@dataclass(frozen=True)
class Plan:
    """How to contract arrays of one layout."""

    layout: Layout
    steps: list[Step]

    @property
    def cost(self) -> int:
        """The number of multiplications."""
        return sum([math.prod(step.left_shape) * step.right_shape[2] for step in self.steps])


def make_plan(layout: Layout) -> Plan:
    """Plan a contraction, or refuse one that is past the limits."""
    order = min_fill_order(layout, MAX_COST)
    if order is None:
        raise LimitError(f"the contraction needs more than {MAX_COST:.0e} operations; observe more variables")
    plan = Plan(layout, compile_steps(layout, merges_from_order(layout, order)))
    if 3 * ENTRY_BYTES * sum([math.prod(step.shape) for step in plan.steps]) > memory_limit():
        raise LimitError("the contraction does not fit in memory; observe more variables")
    return plan

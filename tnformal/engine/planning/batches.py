"""The plan for a batch: one contraction, in which some arrays differ from row to row."""

import math
from collections.abc import Collection
from dataclasses import dataclass

from tnformal.engine.planning.plan import Plan, compile_plan
from tnformal.engine.planning.skeleton import Skeleton
from tnformal.engine.planning.slicing import peak_bytes
from tnformal.engine.planning.steps import Step
from tnformal.engine.planning.tree import measure
from tnformal.engine.planning.tree_search import find_tree, first_order

_ROWS = 64  # enough for the search to see that a product which the rows share is nearly free
_MANY_ROWS = 2**30


@dataclass(frozen=True)
class BatchPlan:
    """The plan of one row, a bound on the bytes that each row adds to its peak, and its largest product."""

    plan: Plan
    steps: list[Step]
    row_bytes: int
    largest_product: int


def plan_batch(skeleton: Skeleton, varying: Collection[int], passes: float) -> BatchPlan:
    """Plan with the rows as one more open label, and with the effort that `passes` over one row repay."""
    first = first_order(skeleton)
    merges = find_tree(
        _with_rows(skeleton, varying, _ROWS), first._replace(entries=_ROWS * first.entries), passes / _ROWS
    ).merges
    plan = compile_plan(skeleton, merges)
    peak = peak_bytes(merges, measure(_with_rows(skeleton, varying, _MANY_ROWS), merges).sizes, taped=True)
    products = [math.prod(step.left_shape[1:]) * step.right_shape[2] for step in plan.steps]
    return BatchPlan(plan, row_steps(plan), peak // _MANY_ROWS + 1, max(products, default=0))


def row_steps(plan: Plan) -> list[Step]:
    """Return the steps for arrays that have a last axis of rows."""
    return [
        step._replace(
            left_axes=(*step.left_axes, len(step.left_axes)),
            right_axes=(*step.right_axes, len(step.right_axes)),
            left_shape=(*step.left_shape, -1),  # type: ignore[arg-type]
            right_shape=(*step.right_shape, -1),  # type: ignore[arg-type]
            shape=(*step.shape, -1),
        )
        for step in plan.steps
    ]


def _with_rows(skeleton: Skeleton, varying: Collection[int], rows: int) -> Skeleton:
    row = len(skeleton.dims)
    scopes = [(*scope, row) if k in varying else scope for k, scope in enumerate(skeleton.scopes)]
    return Skeleton(tuple(scopes), (*skeleton.dims, rows), (*skeleton.output, row))

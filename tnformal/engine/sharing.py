"""Computing once what slices share: the subtrees that hold no sliced label."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from tnformal.engine.arithmetic.interface import Arithmetic, Value
from tnformal.engine.passes import forward
from tnformal.engine.planning.plan import Plan
from tnformal.engine.problem import Array

MAX_SHARED = 2**16
"""Entries of the products that are kept for all slices. They come on top of a plan's memory."""


class Shared(NamedTuple):
    """The steps that are left for each slice. Their leaves are the arrays at `varying`, and then `values`."""

    plan: Plan
    varying: list[int]
    values: list[Value]


def share(plan: Plan, arrays: Sequence[Array], arithmetic: Arithmetic) -> Shared:
    """Run the steps that are the same in every slice, as far as their results are small."""
    sliced, scopes = set(plan.sliced), plan.skeleton.scopes
    fixed = [k for k, scope in enumerate(scopes) if sliced.isdisjoint(scope) and arrays[k].size <= MAX_SHARED]
    varying = sorted(set(range(len(scopes))).difference(fixed))
    values = dict(zip(fixed, arithmetic.load([arrays[k] for k in fixed]) if fixed else [], strict=True))
    sizes, left_over = [0] * len(scopes), {}
    room = MAX_SHARED
    for node, step in enumerate(plan.steps, len(scopes)):
        sizes.append(math.prod(step.shape))
        growth = sizes[node] - sizes[step.left] - sizes[step.right]
        if step.left in values and step.right in values and growth <= room:
            operands = [values.pop(step.left), values.pop(step.right)]
            values[node] = forward([step._replace(left=0, right=1)], operands, arithmetic)
            room -= growth
        else:
            left_over[node] = plan.products[node - len(scopes)]
    number = {node: k for k, node in enumerate([*varying, *values, *left_over])}
    products = [one._replace(left=number[one.left], right=number[one.right]) for one in left_over.values()]
    return Shared(replace(plan, products=products), varying, list(values.values()))

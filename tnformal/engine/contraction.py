"""The queries that sum: a contraction, and the marginals of many labels at once."""

from collections.abc import Sequence
from functools import partial
from itertools import chain

import numpy as np

from tnformal.engine.arithmetic import wide
from tnformal.engine.arithmetic.choosing import exact_sums, float_sums
from tnformal.engine.arithmetic.entries import Entry, Kind, from_parts, is_zero, kind_of
from tnformal.engine.arithmetic.entrywise import divide_all
from tnformal.engine.arithmetic.interface import Arithmetic, Value
from tnformal.engine.limits import require_room
from tnformal.engine.passes import forward, total_and_marginals
from tnformal.engine.planning.plan import Plan, prepare
from tnformal.engine.planning.simplifying import expand
from tnformal.engine.problem import Array, Problem
from tnformal.engine.running import Job, add_slices, fixed_states


def contract(problem: Problem, plan: Plan | None = None, *, up_to_scale: bool = False) -> Array:
    """Return the array on the output. `up_to_scale` lets floats share a factor that keeps them in float64."""
    require_room([problem.dims[label] for label in problem.output])
    (arrays, _, states), plan = prepare(problem, taped=False, plan=plan)
    kind = kind_of(problem.arrays)
    if kind is Kind.FLOAT:
        sums = float_sums(_CONTRACTION, plan, arrays, signed=any(array.min() < 0 for array in arrays))
        flat = wide.relative(sums, axis=0) if up_to_scale else wide.to_entries(sums)
    else:
        flat = exact_sums(_CONTRACTION, plan, arrays, kind)
    return expand(flat, problem.output, problem.dims, states)


def marginals(problem: Problem, labels: Sequence[int], plan: Plan | None = None) -> tuple[Entry, list[Array]]:
    """Return the sum of a non-negative product and, unless that is 0, the distribution of each label."""
    (arrays, skeleton, states), plan = prepare(problem, taped=True, plan=plan)
    dims = skeleton.dims
    # In the order in which the pass finds them, which on a large network keeps it in the cache.
    wanted = set(labels)
    summed = chain(plan.sliced, chain.from_iterable([step.summed for step in reversed(plan.steps)]))
    found = [label for label in summed if label in wanted]
    job = Job(partial(_marginals_of_slice, found), add_slices, passes=3)
    kind = kind_of(problem.arrays)
    if kind is Kind.FLOAT:
        sums = float_sums(job, plan, arrays)
        mantissa, exponent = sums.item(0)
        if not mantissa:
            return 0.0, []
        total, shares = from_parts(mantissa, exponent), np.minimum(wide.scaled(sums, exponent) / mantissa, 1)
    else:
        sums = exact_sums(job, plan, arrays, kind)
        if is_zero(total := sums.item(0)):
            return 0, []
        shares = divide_all(sums, total)
    starts, start = [0] * len(dims), 1  # a label with one state left reads the total's share, which is 1
    for label in found:
        starts[label], start = start, start + dims[label]
    results = []
    for label in labels:
        share = shares[starts[label] : starts[label] + dims[label]]
        results.append(expand(share, (label,), problem.dims, states) if label in states else share)
    return total, results


def _contract_slice(plan: Plan, leaves: list[Value], arithmetic: Arithmetic, index: int) -> Array:
    root, note = forward(plan.steps, leaves, arithmetic)
    labels = plan.steps[-1].labels if plan.steps else plan.skeleton.scopes[0]
    return arithmetic.collect(
        [(root.transpose([labels.index(label) for label in plan.skeleton.output]), note)]
    )


def _marginals_of_slice(
    labels: list[int], plan: Plan, leaves: list[Value], arithmetic: Arithmetic, index: int
) -> Array:
    dims = plan.skeleton.dims
    (total, note), found = total_and_marginals(plan.steps, dims, leaves, arithmetic, labels)
    for label, state in fixed_states(plan, index).items():
        indicator = arithmetic.load([(np.arange(dims[label]) == state).astype(np.int64).reshape(1, 1, -1)])[0]
        found[label] = arithmetic.multiply(total.reshape(1, 1, 1), note, *indicator)
    return arithmetic.collect([(total, note), *map(found.__getitem__, labels)])


_CONTRACTION = Job(_contract_slice, add_slices)

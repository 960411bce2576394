"""The queries that sum: a contraction, and the marginals of many labels at once."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import chain

import numpy as np

from tnformal.engine.arithmetic import wide
from tnformal.engine.arithmetic.choosing import WIDE_GROWTH, exact_sums, float_sums
from tnformal.engine.arithmetic.entries import Entry, Kind, as_entries, from_parts, is_zero, kind_of
from tnformal.engine.arithmetic.entrywise import divide_all
from tnformal.engine.arithmetic.floats import Floats, WideningError
from tnformal.engine.arithmetic.interface import Arithmetic, Value
from tnformal.engine.bulk import masses_in_bulk, run_in_bulk
from tnformal.engine.limits import require_room
from tnformal.engine.passes import forward, total_and_marginals
from tnformal.engine.planning.ordering import Elimination
from tnformal.engine.planning.plan import Plan, planned, prepare
from tnformal.engine.planning.simplifying import expand, expand_vector
from tnformal.engine.planning.skeleton import Skeleton
from tnformal.engine.problem import Array, Problem
from tnformal.engine.running import Job, add_slices, fixed_states
from tnformal.engine.shortcuts.condensing import condensed
from tnformal.engine.shortcuts.factors import Factors
from tnformal.engine.shortcuts.families import Family, families

_LARGE = 2**25  # entries of a first order


def contract(
    problem: Problem, plan: Plan | None = None, *, up_to_scale: bool = False, factors: Factors | None = None
) -> Array:
    """Return the array on the output. `up_to_scale` lets floats share a factor that keeps them in float64.

    `factors` says that no entry is negative, and that `problem` starts with these.
    """
    require_room([problem.dims[label] for label in problem.output])
    kind = factors.kind_of(problem) if factors else kind_of(problem.arrays)
    signed = kind is Kind.FLOAT and not factors and any(array.min() < 0 for array in problem.arrays)
    if plan or signed or kind is Kind.SYMBOLIC:
        (arrays, _, states), plan = prepare(problem, taped=False, plan=plan)
    else:
        (arrays, skeleton, states), first = condensed(problem, problem.output, factors)
        plan = planned(skeleton, first, 1, taped=False)
    if not signed and (bulk := run_in_bulk(plan, arrays, kind)):
        plan, arrays = bulk.levels.top, bulk.top_arrays
    if kind is Kind.FLOAT:
        sums = float_sums(_CONTRACTION, plan, arrays, signed)
        flat = wide.relative(sums, axis=0) if up_to_scale else wide.to_entries(sums)
    else:
        flat = _exact_sums(_CONTRACTION, plan, arrays, kind)
    return expand(flat, problem.output, problem.dims, states)


def marginals(
    problem: Problem, labels: Sequence[int], plan: Plan | None = None, *, factors: Factors | None = None
) -> tuple[Entry, list[Array]]:
    """Return the sum of a non-negative product and, unless that is 0, the distribution of each label."""
    kind = factors.kind_of(problem) if factors else kind_of(problem.arrays)
    if plan or kind is Kind.SYMBOLIC:
        reduced, plan = prepare(problem, taped=True, plan=plan)
        total, shares = _marginals(plan, reduced.arrays, labels, kind)
    else:
        reduced, first = condensed(problem, labels, factors)
        if parts := families(reduced, first, labels):
            total, shares = _marginals_by_family(parts, labels, kind)
        else:
            total, shares = _marginals(_plan_marginals(reduced.skeleton, first), reduced.arrays, labels, kind)
    states = reduced.states
    return total, [
        expand_vector(share, problem.dims[label], states[label]) if label in states else share
        for label, share in zip(labels, shares, strict=False)
    ]


def _plan_marginals(skeleton: Skeleton, first: Elimination) -> Plan:
    """There are three passes. In a smaller network half of their time is Python's, which no tree saves."""
    return planned(skeleton, first, 3 if first.entries >= _LARGE else 1.5, taped=True)


def _marginals_by_family(
    parts: Sequence[Family], labels: Sequence[int], kind: Kind
) -> tuple[Entry, list[Array]]:
    totals, found = [], dict[int, Array]()
    for problem, own in parts:
        (arrays, skeleton, states), first = condensed(problem, own.values())
        total, shares = _marginals(_plan_marginals(skeleton, first), arrays, list(own.values()), kind)
        if not shares and is_zero(total):
            return total, []
        totals.append(total)
        for (label, k), share in zip(own.items(), shares, strict=True):
            found[label] = expand(share, (k,), problem.dims, states)
    certain = np.ones(1, float if kind is Kind.FLOAT else np.int64)
    return totals[0], [found.get(label, certain) for label in labels]


def _marginals(
    plan: Plan, arrays: Sequence[Array], labels: Sequence[int], kind: Kind
) -> tuple[Entry, list[Array]]:
    dims = plan.skeleton.dims
    if kind is Kind.FLOAT:
        found, sums = _float_marginals(plan, arrays, labels)
        mantissa, exponent = sums.item(0)
        if not mantissa:
            return 0.0, []
        total, shares = from_parts(mantissa, exponent), np.minimum(wide.scaled(sums, exponent) / mantissa, 1)
    else:
        found, job = _marginals_job(plan, labels)
        sums = _exact_sums(job, plan, arrays, kind)
        if is_zero(total := sums.item(0)):
            return 0, []
        shares = divide_all(sums, total)
    starts, start = [0] * len(dims), 1  # a label with one state left reads the total's share, which is 1
    for label in found:
        starts[label], start = start, start + dims[label]
    return total, [shares[starts[label] : starts[label] + dims[label]] for label in labels]


def _float_marginals(plan: Plan, arrays: Sequence[Array], labels: Sequence[int]) -> tuple[list[int], Array]:
    """Return some labels, with those that are wanted, and a wide array of the total and their masses."""
    if bulk := run_in_bulk(plan, arrays, Kind.FLOAT):
        top, roots = bulk.levels.top, bulk.levels.roots
        found, job = _marginals_job(top, labels, inputs=len(roots.shapes))
        with suppress(WideningError):  # finer slices could cut through the roots, so the whole is sliced
            [sums] = job.run(top, bulk.top_arrays, [Floats(roomy=top.fits(True, WIDE_GROWTH))])
            sums, slopes = sums[: -len(roots.entries)], sums[-len(roots.entries) :]
            if not sums[0]["mantissa"]:  # there are no marginals
                return found, sums
            if (masses := masses_in_bulk(bulk, slopes, total=sums[:1])) is not None:
                return found + bulk.levels.readings.labels, np.concatenate([sums, masses])
    found, job = _marginals_job(plan, labels)
    return found, float_sums(job, plan, arrays)


def _marginals_job(plan: Plan, labels: Sequence[int], inputs: int = 0) -> tuple[list[int], Job[Array]]:
    """List the labels in the order in which the pass finds them, which keeps a large one in the cache."""
    wanted = set(labels)
    summed = chain(plan.sliced, chain.from_iterable([step.summed for step in reversed(plan.steps)]))
    found = [label for label in summed if label in wanted]
    return found, Job(partial(_marginals_of_slice, found, inputs), add_slices, passes=3)


def _exact_sums(job: Job[Array], plan: Plan, arrays: Sequence[Array], kind: Kind) -> Array:
    """Multiply by constants last. Within the passes, each 21 bits of them would take one more."""
    constants = [] if kind is Kind.SYMBOLIC else [array.item() for array in arrays if not array.ndim]
    if not constants:
        return exact_sums(job, plan, arrays, kind)
    one = np.ones((), np.int64)
    sums = exact_sums(job, plan, [array if array.ndim else one for array in arrays], kind)
    return as_entries(sums.astype(object) * math.prod(constants))


def _contract_slice(plan: Plan, leaves: list[Value], arithmetic: Arithmetic, index: int) -> Array:
    root, note = forward(plan.steps, leaves, arithmetic)
    labels = plan.steps[-1].labels if plan.steps else plan.skeleton.scopes[0]
    return arithmetic.collect(
        [(root.transpose([labels.index(label) for label in plan.skeleton.output]), note)]
    )


def _marginals_of_slice(
    labels: list[int], inputs: int, plan: Plan, leaves: list[Value], arithmetic: Arithmetic, index: int
) -> Array:
    dims = plan.skeleton.dims
    (total, note), found, slopes = total_and_marginals(plan.steps, dims, leaves, arithmetic, labels, inputs)
    for label, state in fixed_states(plan, index).items():
        indicator = arithmetic.load([(np.arange(dims[label]) == state).astype(np.int64).reshape(1, 1, -1)])[0]
        found[label] = arithmetic.multiply(total.reshape(1, 1, 1), note, *indicator)
    return arithmetic.collect([(total, note), *map(found.__getitem__, labels), *slopes])


_CONTRACTION = Job(_contract_slice, add_slices, needs_only_root=True)

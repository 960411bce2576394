"""What the engine is asked: a contraction, marginals, the best state, or samples."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

import numpy as np

from tnformal.engine import wide
from tnformal.engine.arithmetic import Arithmetic, Maximum, Plain
from tnformal.engine.backtracking import best_states, random_states
from tnformal.engine.entries import Array, Entry, Kind, is_zero, kind_of
from tnformal.engine.entrywise import divide_all
from tnformal.engine.exact import Run, run_integer, run_rational
from tnformal.engine.floats import Floats
from tnformal.engine.layout import Scope, regularize
from tnformal.engine.limits import require_room
from tnformal.engine.passes import Tape, forward, total_and_marginals
from tnformal.engine.planning import Plan, make_plan
from tnformal.errors import EntryError

_FEW_ARRAYS = 16
_plan_few = lru_cache(maxsize=4096)(make_plan)  # message passing repeats a few small layouts


def contract(arrays: Sequence[Array], scopes: Sequence[Scope], dims: Sequence[int], output: Scope) -> Array:
    """Multiply `arrays`, whose axes have the labels `scopes`, and sum over every label but `output`."""
    shape = [dims[label] for label in output]
    require_room(shape)
    arrays, layout = regularize(arrays, scopes, dims, output)
    plan = _plan_few(layout) if len(arrays) <= _FEW_ARRAYS else make_plan(layout)
    return run_plan(plan, arrays).reshape(shape)


def run_plan(plan: Plan, arrays: Sequence[Array]) -> Array:
    """Contract by this plan, to a flat array in the order of its output."""
    labels = plan.steps[-1].labels if plan.steps else plan.layout.scopes[0]
    axes = [labels.index(label) for label in plan.layout.output]

    def run(entries: Sequence[Array], arithmetic: Arithmetic) -> Array:
        root, note = forward(plan.steps, arithmetic.load(entries), arithmetic)
        return arithmetic.collect([(root.transpose(axes), note)])

    kind = kind_of(arrays)
    if kind is Kind.FLOAT:
        return wide.to_entries(run(arrays, Floats(signed=any(array.min() < 0 for array in arrays))))
    return _run_exactly(run, arrays, plan, kind)


def marginals(
    arrays: Sequence[Array], scopes: Sequence[Scope], dims: Sequence[int], labels: Sequence[int]
) -> tuple[Entry, list[Array]]:
    """Return the sum of a non-negative product and, unless that is 0, the distribution of each label."""
    arrays, layout = regularize(arrays, scopes, dims)
    plan = make_plan(layout)
    free = [label for label in labels if dims[label] > 1]

    def run(entries: Sequence[Array], arithmetic: Arithmetic) -> Array:
        return arithmetic.collect(
            total_and_marginals(layout, plan.steps, arithmetic.load(entries), arithmetic, free)
        )

    kind = kind_of(arrays)
    if kind is Kind.FLOAT:
        flat = run(arrays, Floats())
        total = wide.to_entries(flat[:1]).item()
        shares = wide.scaled(flat, flat["exponent"][0]) / (flat["mantissa"][0] or 1)
    else:
        flat = _run_exactly(run, arrays, plan, kind)
        total = flat.item(0)
        shares = flat if is_zero(total) else divide_all(flat, total)
    if is_zero(total):
        return total, []
    bounds = pairwise(accumulate([dims[label] for label in free], initial=1))
    parts = {label: shares[start:stop] for label, (start, stop) in zip(free, bounds, strict=True)}
    return total, [parts[label] if dims[label] > 1 else shares[:1] for label in labels]


def most_probable(arrays: Sequence[Array], scopes: Sequence[Scope], dims: Sequence[int]) -> list[int] | None:
    """Return a state for each label at which a non-negative product is largest, or None if it is always 0."""
    arrays, layout = regularize(arrays, scopes, dims)
    plan = make_plan(layout)
    # Logarithms cannot tell apart products that differ in the 16th digit, so exact entries stay exact.
    exact = _numeric_kind(arrays) is not Kind.FLOAT and plan.cost < 1e6
    arithmetic = Maximum(object, np.multiply) if exact else Maximum(np.float64, np.add)
    tape: Tape = []
    leaves = arithmetic.load(arrays if exact else [wide.logarithms(array) for array in arrays])
    best, _ = forward(plan.steps, leaves, arithmetic, tape)
    return best_states(plan.steps, tape, dims, arithmetic) if best > (0 if exact else -np.inf) else None


def sample(
    arrays: Sequence[Array],
    scopes: Sequence[Scope],
    dims: Sequence[int],
    count: int,
    generator: np.random.Generator,
) -> Array | None:
    """Draw states in proportion to a non-negative product, a row for each label; None if it is all 0."""
    require_room([len(dims), count])
    arrays, layout = regularize(arrays, scopes, dims)
    _numeric_kind(arrays)
    plan = make_plan(layout)
    tape: Tape = []
    total = Floats().collect([forward(plan.steps, Floats().load(arrays), Floats(), tape)])
    return random_states(plan.steps, tape, dims, count, generator) if total["mantissa"][0] else None


def _run_exactly(run: Run, arrays: Sequence[Array], plan: Plan, kind: Kind) -> Array:
    if kind is Kind.SYMBOLIC:
        return run(arrays, Plain(object))
    return run_integer(run, arrays, plan) if kind is Kind.INTEGER else run_rational(run, arrays, plan)


def _numeric_kind(arrays: Sequence[Array]) -> Kind:
    kind = kind_of(arrays)
    if kind is Kind.SYMBOLIC:
        raise EntryError(
            "states cannot be compared or drawn while entries are symbolic; substitute numbers first"
        )
    return kind

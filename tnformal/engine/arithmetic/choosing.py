"""The one place that chooses an arithmetic: the cheapest that loses nothing."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Protocol, TypeVar

import numpy as np

from tnformal.engine.arithmetic import wide
from tnformal.engine.arithmetic.entries import Kind, as_entries, kind_of
from tnformal.engine.arithmetic.exact import Plain
from tnformal.engine.arithmetic.floats import Floats, WideningError
from tnformal.engine.arithmetic.interface import Arithmetic
from tnformal.engine.arithmetic.maximum import Maximum, MaximumOfLogarithms
from tnformal.engine.arithmetic.residues import MAX_PRIMES, PRIME_BITS, Residues, primes, rebuild
from tnformal.engine.limits import CURRENT, too_costly
from tnformal.engine.planning.plan import Plan, within_limits
from tnformal.engine.planning.slicing import STEP_COST
from tnformal.engine.problem import Array
from tnformal.errors import EntryError

OBJECT_COST = 64
"""A product of Python integers takes as long as this many of floats."""

WIDE_GROWTH = 6
"""With an exponent for each entry, a pass takes up to this many times the memory."""

_LONG_TAPE = 1000  # steps; the integers grow with each, and a tape keeps them all


_MAX_EXACT_COST = 10**7

Result = TypeVar("Result")


class Sums(Protocol):
    """Sums of products that can be computed in any arithmetic, by one pass or by three."""

    @property
    def passes(self) -> int: ...

    def run(self, plan: Plan, arrays: Sequence[Array], arithmetics: Sequence[Arithmetic]) -> list[Array]: ...


def numeric_kind(arrays: Sequence[Array]) -> Kind:
    """Return the kind of the entries, and refuse symbols."""
    kind = kind_of(arrays)
    if kind is Kind.SYMBOLIC:
        raise EntryError(
            "states cannot be compared or drawn while entries are symbolic; substitute numbers first"
        )
    return kind


def maximum_for(plan: Plan, kind: Kind) -> Maximum:
    """Logarithms cannot tell apart products that differ in the 16th digit, so exact entries stay exact."""
    exact = kind is not Kind.FLOAT and plan.cost < _MAX_EXACT_COST
    return Maximum(object, np.multiply) if exact else MaximumOfLogarithms(np.float64, np.add)


def in_floats(
    compute: Callable[[Plan, Floats], Result], plan: Plan, taped: bool, signed: bool = False
) -> Result:
    """Compute in floats. If large nodes turn wide and no longer fit, slice finer and start again."""
    try:
        return compute(plan, Floats(signed, plan.fits(taped, WIDE_GROWTH)))
    except WideningError:
        pass  # leave the handler first, as its traceback holds the arrays
    return compute(within_limits(plan, taped, WIDE_GROWTH), Floats(signed))


def float_sums(job: Sums, plan: Plan, arrays: Sequence[Array], signed: bool = False) -> Array:
    """Return the results as a wide array."""
    return in_floats(
        lambda fitted, floats: job.run(fitted, arrays, [floats])[0], plan, job.passes > 1, signed
    )


def exact_sums(job: Sums, plan: Plan, arrays: Sequence[Array], kind: Kind) -> Array:
    """Return the results for integers, fractions or symbols. Fractions are divided once, at the end."""
    if kind is Kind.SYMBOLIC:
        return job.run(plan, arrays, [Plain(object)])[0]
    if kind is Kind.INTEGER:
        return _integer_sums(job, plan, arrays)
    cleared, denominator = [], 1
    for array in arrays:
        if array.dtype == object:
            entries = array.ravel().tolist()
            common = math.lcm(*[entry.denominator for entry in entries])
            whole = [entry.numerator * (common // entry.denominator) for entry in entries]
            array = as_entries(whole).reshape(array.shape)
            denominator *= common
        cleared.append(array)
    return as_entries([Fraction(entry, denominator) for entry in _integer_sums(job, plan, cleared).tolist()])


def _integer_sums(job: Sums, plan: Plan, arrays: Sequence[Array]) -> Array:
    if _stays_below_2_to_53(arrays, plan.skeleton.dims):
        return job.run(plan, arrays, [Plain(np.float64)])[0].astype(np.int64)
    one_pass = plan.cost + STEP_COST * len(plan.steps)
    taped = job.passes > 1
    room_for_objects = plan.fits(taped, growth=8) and not (taped and len(plan.steps) > _LONG_TAPE)
    if OBJECT_COST * plan.cost < 2 * one_pass and room_for_objects:
        return as_entries(job.run(plan, arrays, [Plain(object)])[0])
    # The same sums of absolute values bound the results, and so tell how many primes are needed.
    bound = float_sums(
        job, plan, [np.asarray(abs(array.astype(object))) if array.min() < 0 else array for array in arrays]
    )
    bits = max(int(bound["exponent"].max()), 0) + 2
    if bits <= 53 and all(array.min() >= 0 for array in arrays):
        # Each term that counts is at most its result, so nothing was rounded.
        return wide.scaled(bound, 0).astype(np.int64)
    count = bits // (PRIME_BITS - 1) + 1
    object_cost = (OBJECT_COST + bits // 32) * plan.cost
    use_objects = count > MAX_PRIMES or (
        object_cost < count * one_pass and plan.fits(taped, growth=8 + bits // 60)
    )
    # Each marginal becomes a fraction, and cancelling it takes time quadratic in its length.
    cost = (object_cost if use_objects else count * one_pass) + taped * bound.size * (bits // 32) ** 2
    if cost > CURRENT.get().max_cost:
        raise too_costly(cost)
    if use_objects:
        return as_entries(job.run(plan, arrays, [Plain(object)])[0])
    moduli = [prime for prime, _ in zip(primes(), range(count), strict=False)]
    return as_entries(rebuild(job.run(plan, arrays, [Residues(prime) for prime in moduli]), moduli))


def _stays_below_2_to_53(arrays: Sequence[Array], dims: Sequence[int]) -> bool:
    bits = sum(map(math.log2, dims))
    for array in arrays:
        if bits >= 52:
            return False
        bits += math.log2(max(int(array.max()), -int(array.min()), 1))
    return bits < 52

"""The one place that chooses an arithmetic: the cheapest that loses nothing."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Protocol, TypeVar

import numpy as np

from tnformal.engine.arithmetic import wide
from tnformal.engine.arithmetic.entries import Kind, as_entries, to_parts
from tnformal.engine.arithmetic.exact import Plain
from tnformal.engine.arithmetic.floats import Floats, WideningError
from tnformal.engine.arithmetic.interface import Arithmetic
from tnformal.engine.arithmetic.maximum import (
    Maximum,
    MaximumOfLogarithms,
    MaximumOfSplitLogarithms,
    add_split,
)
from tnformal.engine.arithmetic.mixtures import safe_beside_symbols
from tnformal.engine.arithmetic.residues import MAX_PRIMES, PRIME_BITS, Residues, primes, rebuild
from tnformal.engine.limits import CURRENT, resources, too_costly
from tnformal.engine.planning.plan import Plan, compile_plan, within_limits
from tnformal.engine.planning.slicing import STEP_COST
from tnformal.engine.problem import Array
from tnformal.errors import LimitError, warn

OBJECT_COST = 64
"""A product of Python integers takes as long as this many of floats."""

WIDE_GROWTH = 6
"""With an exponent for each entry, a pass takes up to this many times the memory."""

_LONG_TAPE = 1000  # steps; the integers grow with each, and a tape keeps them all

# How many times the memory of a float an entry takes, before the digits of long integers.
_SPLIT_GROWTH = 3
_INTEGER_GROWTH = 6
_OBJECT_GROWTH = 16  # a fraction, or one node of a SymPy expression

_BUFFER_BYTES = 2**16  # so little comes on top of any limit anyway
_MAX_EXACT_COST = 10**7
_MAX_SLICED_OBJECT_COST, _MAX_REPEATS = 10**9, 4
_HUGE_EXPONENT = 2**16  # a logarithm this large is rounded in its 11th decimal

Result = TypeVar("Result")


class Sums(Protocol):
    """Sums of products that can be computed in any arithmetic, by one pass or by three."""

    @property
    def passes(self) -> int: ...

    def run(self, plan: Plan, arrays: Sequence[Array], arithmetics: Sequence[Arithmetic]) -> list[Array]: ...


def maximum_for(plan: Plan, arrays: Sequence[Array], kind: Kind) -> tuple[Plan, Maximum]:
    """Return the max-product arithmetic, and the plan sliced so that its entries fit in memory.

    Logarithms cannot tell apart products that differ in the 16th digit, so exact entries stay exact.
    """
    if kind is not Kind.FLOAT:
        bits = [_bits(array) for array in arrays]
        if kind is Kind.INTEGER and sum(bits) < 62:
            return plan, Maximum(np.int64, np.multiply)
        # The work that slices repeat does not count, or a memory limit could change the answer.
        if (compile_plan(plan.skeleton, plan.merges) if plan.sliced else plan).cost < _MAX_EXACT_COST:
            growth = (_INTEGER_GROWTH if kind is Kind.INTEGER else _OBJECT_GROWTH) + _mean_bits(
                plan, bits
            ) // 60
            if fitted := _fitted_to_objects(plan, True, growth):
                return fitted, Maximum(object, np.multiply)
            warn(
                "exact weights do not fit in memory, so states are compared by rounded logarithms; "
                "raise --memory (in Python: tnformal.resources)"
            )
    if sum(_largest_exponent(array) for array in arrays if array.dtype.kind == "O") > _HUGE_EXPONENT:
        with suppress(LimitError):  # plain logarithms may still fit
            return within_limits(plan, True, _SPLIT_GROWTH), MaximumOfSplitLogarithms(
                np.complex128, add_split
            )
        warn(
            "beside weights this large, small ones may be rounded away within the memory limit; "
            "raise --memory (in Python: tnformal.resources)"
        )
    return plan, MaximumOfLogarithms(np.float64, np.add)


def _bits(array: Array) -> float:
    """Return the binary length of the longest exact entry, with its denominator."""
    if array.dtype != object:
        return math.log2(max(int(array.max()), 1))
    return math.log2(max(1, *(entry.numerator * entry.denominator for entry in array.flat)))


def _mean_bits(plan: Plan, leaves: Sequence[float]) -> int:
    """Bound the mean length of the products that a max-product pass keeps."""
    bits, total, entries = list(leaves), 0.0, 1
    for step in plan.steps:
        bits.append(bits[step.left] + bits[step.right])
        total += math.prod(step.shape) * bits[-1]
        entries += math.prod(step.shape)
    return int(total / entries)


def _largest_exponent(array: Array) -> int:
    return max(abs(to_parts(entry)[1]) for entry in array.flat)


def _fitted_to_objects(plan: Plan, taped: bool, growth: int) -> Plan | None:
    """Slice for entries that are `growth` times as large, or return None if that would take too long."""
    affordable = max(_MAX_REPEATS * plan.cost, _MAX_SLICED_OBJECT_COST)
    with suppress(LimitError), resources(max_cost=min(CURRENT.get().max_cost, affordable)):
        return within_limits(plan, taped, growth)
    return plan if growth * plan.peak_memory(taped) <= _BUFFER_BYTES else None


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
        return _object_sums(job, plan, safe_beside_symbols(arrays, plan.skeleton.dims), _OBJECT_GROWTH)
    if kind is Kind.INTEGER:
        return _integer_sums(job, plan, arrays)
    cleared, denominator = [], 1
    for array in arrays:
        if array.dtype == object:
            entries, common = array.ravel().tolist(), common_denominator(array)
            whole = [entry.numerator * (common // entry.denominator) for entry in entries]
            array = as_entries(whole).reshape(array.shape)
            denominator *= common
        cleared.append(array)
    return as_entries([Fraction(entry, denominator) for entry in _integer_sums(job, plan, cleared).tolist()])


def common_denominator(array: Array) -> int:
    """Return the least number that makes whole numbers of integers and fractions."""
    return math.lcm(*[entry.denominator for entry in array.ravel().tolist()])


def _object_sums(job: Sums, plan: Plan, arrays: Sequence[Array], growth: int) -> Array:
    fitted = _fitted_to_objects(plan, job.passes > 1, growth)
    if fitted is None:
        warn(
            "exact entries of this size may take more memory than the limit, even in slices; "
            "use floats, or raise --memory (in Python: tnformal.resources)"
        )
    return job.run(fitted or plan, arrays, [Plain(object)])[0]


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
        return as_entries(_object_sums(job, plan, arrays, 8 + bits // 60))
    moduli = [prime for prime, _ in zip(primes(), range(count), strict=False)]
    return as_entries(rebuild(job.run(plan, arrays, [Residues(prime) for prime in moduli]), moduli))


def _stays_below_2_to_53(arrays: Sequence[Array], dims: Sequence[int]) -> bool:
    bits = sum(map(math.log2, dims))
    for array in arrays:
        if bits >= 52:
            return False
        bits += math.log2(max(int(array.max()), -int(array.min()), 1))
    return bits < 52

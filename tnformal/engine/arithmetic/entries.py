"""The numbers that an array may hold, and the few operations that work on all of them.

An array is int64, float64, or of objects. Objects are big integers and fractions, SymPy expressions, or
`mpmath.mpf`: a float with an unbounded exponent, which appears only where float64 would over- or underflow.
"""

import math
import sys
from collections.abc import Iterable
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias

import numpy as np

from tnformal.engine.problem import Array
from tnformal.errors import DimensionError, EntryError, LimitError

Entry: TypeAlias = Any

_SAFE_EXPONENT = 1000


class Kind(IntEnum):
    """A sort of number. A mixture is computed in the largest of its kinds."""

    INTEGER = 0
    RATIONAL = 1
    FLOAT = 2
    SYMBOLIC = 3


@cache
def _kind_of_type(entry_type: type) -> Kind | None:
    if issubclass(entry_type, int | np.integer | np.bool_):
        return Kind.INTEGER
    if issubclass(entry_type, Fraction | Decimal):
        return Kind.RATIONAL
    if issubclass(entry_type, float | np.floating) or entry_type.__name__ == "mpf":
        return Kind.FLOAT
    return Kind.SYMBOLIC if entry_type.__module__.startswith("sympy.") else None


def kind_of_entry(entry: Entry) -> Kind:
    """Return the kind of one number, or raise `EntryError` if it is none."""
    entry_type: type = type(entry)
    kind = _kind_of_type(entry_type)
    if kind is None:
        raise EntryError(f"the entry {entry!r} is no real number or SymPy expression")
    return kind


def kind_of(arrays: Iterable[Array]) -> Kind:
    """Return the kind in which `arrays` are computed together."""
    kind = Kind.INTEGER
    for array in arrays:
        code = array.dtype.kind
        if code == "O":
            kind = max(kind, *map(kind_of_entry, array.flat))
        elif code == "f" and kind is not Kind.SYMBOLIC:
            kind = Kind.FLOAT
    return kind


def as_entries(values: object) -> Array:
    """Copy `values` to the narrowest array that holds them without loss.

    >>> as_entries([1, 2]).dtype, as_entries([2**63, -1]).dtype, as_entries([1, 0.5]).dtype
    (dtype('int64'), dtype('O'), dtype('float64'))
    """
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        if values.dtype.kind == "f":
            # A long double may lie outside the range of float64, and is then read entry by entry.
            if values.itemsize <= 8 or np.abs(np.frexp(values)[1]).max(initial=0) < _SAFE_EXPONENT:
                return _finite(np.array(values, dtype=np.float64, order="C"))
        elif values.dtype != np.uint64:
            return np.array(values, dtype=np.int64, order="C")
    try:
        objects = np.array(values, dtype=object)
    except ValueError as error:
        raise DimensionError("the rows of the entries differ in length") from error
    flat = objects.ravel().tolist()
    types = set(map(type, flat))
    if types == {float}:
        return _finite(objects.astype(np.float64, order="C"))
    if types & {list, tuple, np.ndarray}:
        raise DimensionError("the rows of the entries differ in length")
    if types != {int}:
        flat = [_plain(entry) for entry in flat]
    return _narrowest(flat).reshape(objects.shape)


def _finite(array: Array) -> Array:
    finite = np.isfinite(array)
    if not finite.all():
        index = tuple(np.argwhere(~finite)[0].tolist())
        value = "NaN" if np.isnan(array[index]) else array[index]
        raise EntryError(f"the entry at {index} is {value}; entries must be finite")
    return array


def _plain(entry: Entry) -> Entry:
    kind = kind_of_entry(entry)
    if kind is Kind.INTEGER:
        return int(entry)
    if kind is Kind.SYMBOLIC:
        import sympy

        finite = not sympy.sympify(entry).has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo)
    else:
        finite = entry == entry and abs(entry) != math.inf
    if not finite:
        raise EntryError(f"an entry is {entry if entry == entry else 'NaN'}; entries must be finite")
    if kind is Kind.RATIONAL:
        fraction = Fraction(entry)
        return fraction.numerator if fraction.denominator == 1 else fraction
    return from_parts(*to_parts(entry)) if isinstance(entry, np.floating) else entry


def _narrowest(flat: list[Entry]) -> Array:
    kind = max(map(kind_of_entry, flat), default=Kind.INTEGER)
    if kind is Kind.INTEGER and all(abs(entry) < 2**63 for entry in flat):
        return np.array(flat, dtype=np.int64)
    if kind is Kind.FLOAT:
        flat = [entry if type(entry) is float else from_parts(*to_parts(entry)) for entry in flat]
        if all(type(entry) is float for entry in flat):
            return np.array(flat, dtype=np.float64)
    return np.fromiter(flat, dtype=object, count=len(flat))


def to_parts(entry: Entry) -> tuple[float, int]:
    """Split a number of any size into a float mantissa and a power of two, like `math.frexp`."""
    if isinstance(entry, float):
        return math.frexp(entry)
    if isinstance(entry, np.floating):
        fraction, power = np.frexp(entry)
        return float(fraction), int(power)
    if isinstance(entry, int | Fraction):
        top, bottom = entry.numerator, entry.denominator
        shift = top.bit_length() - bottom.bit_length()
        mantissa, exponent = math.frexp(top / (bottom << shift) if shift >= 0 else (top << -shift) / bottom)
        return mantissa, exponent + shift
    import mpmath

    mantissa, exponent = mpmath.frexp(entry)
    return float(mantissa), int(exponent)


def from_parts(mantissa: float, exponent: int) -> Entry:
    """Return `mantissa * 2**exponent`: a float where that loses nothing, else an `mpmath.mpf`."""
    if not mantissa or sys.float_info.min_exp <= math.frexp(mantissa)[1] + exponent <= sys.float_info.max_exp:
        return math.ldexp(mantissa, exponent if mantissa else 0)
    import mpmath

    return mpmath.ldexp(mantissa, exponent)


def is_zero(entry: Entry) -> bool:
    """Whether `entry` is 0; an expression must be 0 for all values of its symbols."""
    if kind_of_entry(entry) is not Kind.SYMBOLIC or not hasattr(entry, "free_symbols"):
        return bool(entry == 0)
    import sympy

    from tnformal.engine.arithmetic.symbolic import vanishes

    if (verdict := vanishes(entry)) is not None:
        return verdict
    reduced = sympy.cancel(sympy.together(entry))
    undecided = reduced.is_zero is None if reduced.is_number else not reduced.is_rational_function()
    return bool(reduced == 0 or (undecided and sympy.simplify(reduced) == 0))


def divide(top: Entry, bottom: Entry) -> Entry:
    """Divide, exactly where both numbers are exact, and without over- or underflow where they are not."""
    kind = max(kind_of_entry(top), kind_of_entry(bottom))
    if kind is Kind.SYMBOLIC:
        return top / bottom
    if kind is Kind.FLOAT:
        (top, up), (bottom, down) = to_parts(top), to_parts(bottom)
        return from_parts(top / bottom, up - down)
    return Fraction(top, bottom)


def exp(entry: Entry) -> Entry:
    """The exponential, which neither overflows nor underflows.

    >>> exp(0), round(log(exp(800.0)), 9)
    (1, 800.0)
    """
    if kind_of_entry(entry) is Kind.SYMBOLIC:
        import sympy

        return sympy.exp(entry)
    if entry == 0 and kind_of_entry(entry) is not Kind.FLOAT:
        return 1
    if abs(entry) < 700:
        return math.exp(entry)
    import mpmath

    if abs(entry) > 2**39:
        raise LimitError(
            "the exponential of a weight beyond ±2^39 is out of the range of the float arithmetic"
        )
    return mpmath.exp(float(entry))


def log(entry: Entry) -> Entry:
    """The natural logarithm of a non-negative number of any size; `-inf` for 0."""
    if kind_of_entry(entry) is Kind.SYMBOLIC:
        import sympy

        return sympy.log(entry)
    if entry == 0:
        return -math.inf
    mantissa, exponent = to_parts(entry)
    if abs(exponent) < 1000:
        return math.log(math.ldexp(mantissa, exponent))
    return math.log(mantissa) + exponent * math.log(2)

"""Where SymPy meets plain numbers: its constants as numbers, and floats that stay in range beside it."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache

import numpy as np

from tnformal.engine.arithmetic.entries import (
    Entry,
    Kind,
    as_entries,
    from_parts,
    is_zero,
    kind_of,
    kind_of_entry,
    to_parts,
)
from tnformal.engine.problem import Array
from tnformal.errors import EntryError

_DIGITS = 20
_MAX_DIGITS = 5000  # of the working precision, for a constant whose terms cancel
_SAFE_BITS = 900  # float64 reaches 1022; the rest is for sums that cancel


def plain_number(entry: Entry) -> Entry:
    """Return a SymPy constant as an integer or a fraction, or else as a float. Other numbers pass unchanged.

    >>> import sympy
    >>> plain_number(sympy.Rational(1, 3)), plain_number(sympy.sqrt(2))
    (Fraction(1, 3), 1.4142135623730951)
    """
    if kind_of_entry(entry) is not Kind.SYMBOLIC:
        return entry
    import sympy

    expression = sympy.sympify(entry)
    if names := sorted(map(str, expression.free_symbols)):
        raise EntryError(f"an entry is symbolic in {', '.join(names[:5])}; substitute numbers first")
    if expression.is_Rational:
        return expression.p if expression.q == 1 else Fraction(expression.p, expression.q)
    try:
        value = sympy.N(expression, _DIGITS, maxn=_MAX_DIGITS, strict=True)
    except sympy.PrecisionExhausted:
        if is_zero(expression):
            return 0
        raise EntryError(f"the entry {entry} cannot be told from 0; simplify it first") from None
    if not (value.is_Float or value.is_Rational):
        raise EntryError(f"the entry {entry} is no real number")
    return from_parts(*to_parts(value))


def without_sympy(arrays: Sequence[Array]) -> tuple[Sequence[Array], Kind]:
    """Return non-negative arrays in plain numbers, which can be compared and drawn from, and their kind."""
    if (kind := kind_of(arrays)) is not Kind.SYMBOLIC:
        return arrays, kind

    @cache
    def weight(entry: Entry) -> Entry:
        if (number := plain_number(entry)) < 0:
            raise EntryError(f"the entry {entry} is negative")
        return number

    numbers = [as_entries(_mapped(weight, array)) if array.dtype == object else array for array in arrays]
    return numbers, kind_of(numbers)


def safe_beside_symbols(arrays: Sequence[Array], dims: Sequence[int]) -> Sequence[Array]:
    """Turn floats into SymPy's, whose exponent is unbounded, if sums over `dims` of products could need that.

    Beside symbols, floats are multiplied as Python objects, which over- and underflow in silence.
    """
    if kind_of(arrays) is not Kind.SYMBOLIC:
        return arrays
    bits, has_floats = sum(map(math.log2, dims)), False
    for array in arrays:
        plain = [entry for entry in array.ravel().tolist() if kind_of_entry(entry) is not Kind.SYMBOLIC]
        has_floats = has_floats or Kind.FLOAT in map(kind_of_entry, plain)
        bits += max([abs(to_parts(entry)[1]) + 1 for entry in plain], default=0)
    if bits < _SAFE_BITS or not has_floats:
        return arrays
    import sympy

    def unbounded(entry: Entry) -> Entry:
        if kind_of_entry(entry) is not Kind.FLOAT:
            return entry
        return sympy.Float(entry, precision=53) if entry else 0

    return [_mapped(unbounded, array) for array in arrays]


def _mapped(function: Callable[[Entry], Entry], array: Array) -> Array:
    entries = map(function, array.ravel().tolist())
    return np.fromiter(entries, dtype=object, count=array.size).reshape(array.shape)

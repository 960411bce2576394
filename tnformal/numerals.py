"""Numbers and truth values as text. A reader raises `ValueError` with a cause that its caller locates."""

import decimal
import functools
import re
import sys
from collections.abc import Iterable
from fractions import Fraction

from tnformal.engine import Entry, Kind, kind_of_entry, plain_number

MAX_EXPONENT = 10**6
"""The largest power of ten, up or down, that a weight may have."""

_SMALLEST, _LARGEST = sys.float_info.min, sys.float_info.max
_DECIMAL = re.compile(r"[+-]?(?P<digits>[0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")

PLAIN_TRUTHS = {"false": 0, "true": 1, "no": 0, "yes": 1}
"""The words that are truth values in any company."""

_CODED_TRUTHS = [("n", "y"), ("f", "t"), ("off", "on")]  # these may as well be codes for something else
_TRUTH_VALUES = PLAIN_TRUTHS | {
    word: value for pair in [("0", "1"), ("0.0", "1.0"), *_CODED_TRUTHS] for value, word in enumerate(pair)
}
_ROUNDING = decimal.Context(prec=30, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX, traps=[])


def natural(word: str) -> int:
    """Read a count or an index: digits only, and few enough for an int64."""
    if not word.isdecimal():
        raise ValueError(f"{quoted(word)} is not a whole number of 0 or more")
    if len(word) > 18:
        raise ValueError(f"{quoted(word)} is too large")
    return int(word)


def truth_value(word: str) -> int | None:
    """Return 0 or 1 for a word that says so, in any case, and None for any other."""
    return _TRUTH_VALUES.get(word.lower())


def are_truths(words: Iterable[str]) -> bool:
    """Whether words are truth values together. Letters that do not belong to one pair are codes.

    >>> are_truths(["Y", "n", "yes"]), are_truths(["n", "t"])
    (True, False)
    """
    lowered = {word.lower() for word in words}
    return lowered <= _TRUTH_VALUES.keys() and sum(not lowered.isdisjoint(p) for p in _CODED_TRUTHS) <= 1


def weight(word: str) -> Entry:
    """Read a non-negative decimal as a float, or as an `mpmath.mpf` where float64 would lose it.

    >>> weight("6.8e-005"), weight("1e-400") > 0
    (6.8e-05, True)
    """
    try:
        value = float(word)
    except ValueError:
        return _unusual_weight(word)
    return value if _SMALLEST <= value <= _LARGEST and "_" not in word else _unusual_weight(word)


@functools.lru_cache(maxsize=64)  # nearly always a spelling of 0
def _unusual_weight(word: str) -> Entry:
    if not (match := _DECIMAL.fullmatch(word)):
        hint = "; write a decimal point, and blanks between numbers" if "," in word else ""
        raise ValueError(f"{quoted(word)} is not a finite decimal number{hint}")
    if not match["digits"].strip("0."):
        return 0.0
    if word.startswith("-"):
        raise ValueError(f"{quoted(word)} is negative")
    number = _ROUNDING.create_decimal(word)
    if not number.is_normal(_ROUNDING) or abs(number.adjusted()) > MAX_EXPONENT:
        raise ValueError(f"{quoted(word)} lies outside 1e-{MAX_EXPONENT} to 1e{MAX_EXPONENT}")
    import mpmath

    return mpmath.mpf(str(number))


def decimal_text(entry: Entry) -> str:
    """Write a non-negative number in full. A fraction whose decimals never end gets 30 digits.

    >>> decimal_text(0.1), decimal_text(2**64), decimal_text(Fraction(1, 8))
    ('0.1', '18446744073709551616', '0.125')
    """
    if isinstance(entry, float):
        # The shortest spelling of a subnormal float is another number to a reader with a wider exponent.
        return repr(entry) if entry >= _SMALLEST else f"{abs(entry):.17g}"
    if kind_of_entry(entry) is Kind.FLOAT or getattr(entry, "is_Float", False):
        import mpmath

        text = str(mpmath.nstr(entry, 20) if kind_of_entry(entry) is Kind.FLOAT else entry)
    elif isinstance(entry, int | Fraction) or entry.is_Rational:
        text = _quotient(int(entry.numerator), int(entry.denominator))
    elif not entry.free_symbols:
        return decimal_text(plain_number(entry))
    else:
        raise ValueError(f"{quoted(str(entry))} is an expression, not a number")
    weight(text)  # refuses what could not be read again
    return text


def _quotient(top: int, bottom: int) -> str:
    context = _ROUNDING.copy()
    if pow(10, bottom.bit_length(), bottom) == 0:  # the decimals end
        context.prec = top.bit_length() + bottom.bit_length()
    return str(context.divide(top, bottom)).lower()


def quoted(word: str) -> str:
    """Quote a word of a file for a message, which stays one short line."""
    return repr(word if len(word) <= 40 else word[:37] + "...")

"""Numbers, symbols, lists and formulas as text. A reader raises `ValueError` with the cause.

The text is matched against patterns, and never evaluated.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from tnformal.logical import Formula, parse
from tnformal.numerals import quoted

T = TypeVar("T")

MAX_DIGITS = 1000
MAX_POWER = 100
"""Neither the numerator of a fraction nor its denominator may pass this power of ten."""

_NUMBER = re.compile(r"[+-]?([0-9]+/0*[1-9][0-9]*|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?)")
_LOGARITHM = re.compile(r"([+-]?)(?:ln|log) ?\((.*)\)")
# Any word would let a slip such as "inf" or "half" pass for a symbol, and e would be taken for a number.
_SYMBOL = re.compile(r"([a-df-zA-DF-Zα-ορ-ω]|alpha|beta|gamma|theta|lambda|mu|phi)(_?[0-9]{1,3})?")
_QUOTATION = r"\"[^\"]*\"|'[^']*'"


def natural(text: str) -> int:
    """Read a whole number of 0 or more."""
    if not re.fullmatch(r"\+?[0-9]+", text):
        raise ValueError(f"{quoted(text)} is not a whole number of 0 or more")
    if len(text) > MAX_DIGITS:
        raise ValueError(f"{quoted(text)} has more than {MAX_DIGITS} digits")
    return int(text)


def probability(text: str) -> Any:
    """Read an exact number or a positive symbol.

    >>> probability("0.3"), probability("p").is_positive
    (Fraction(3, 10), True)
    """
    if _SYMBOL.fullmatch(text):
        import sympy

        return sympy.Symbol(text, positive=True)
    return _fraction(text, "a number such as 0.3 or 1/3, or a symbol such as p")


def weight(text: str) -> Any:
    """Read an exact number, the logarithm of one, or a real symbol.

    >>> weight("ln(3)"), weight("-1.5")
    (log(3), Fraction(-3, 2))
    """
    import sympy

    if _SYMBOL.fullmatch(text):
        return sympy.Symbol(text, real=True)
    if not (match := _LOGARITHM.fullmatch(text)):
        return _fraction(text, "a number such as -1.5, 1/3 or log(3), or a symbol such as w")
    if (number := _fraction(match[2].strip(), "a number such as 3 or 1/3")) <= 0:
        raise ValueError(f"{number} has no logarithm")
    logarithm = sympy.log(sympy.Rational(number.numerator, number.denominator))
    return -logarithm if match[1] == "-" else logarithm


def list_of(read: Callable[[str], T]) -> Callable[[str], tuple[T, ...]]:
    """Return a reader of items between commas or blanks, with or without brackets.

    >>> list_of(natural)("[2, 3]"), list_of(natural)("")
    ((2, 3), ())
    """

    def read_list(text: str) -> tuple[T, ...]:
        inside = unbracketed(text).removesuffix(",")
        return tuple(read(_unquoted(item)) for item in re.split(r"\s*,\s*|\s+", inside)) if inside else ()

    return read_list


def named_naturals(text: str) -> dict[str, int]:
    """Read pairs such as `G:4,D:2` or `G=4,D=2`."""
    found: dict[str, int] = {}
    for pair in unbracketed(text).split(",") if unbracketed(text) else ():
        name, *number = (_unquoted(part.strip()) for part in re.split("[:=]", pair, maxsplit=1))
        if not number:
            raise ValueError(f"{quoted(pair)} is not a name with a number, such as G:4")
        if name in found:
            raise ValueError(f"{quoted(name)} stands twice")
        found[name] = natural(number[0])
    return found


def formulas(text: str) -> tuple[Formula, ...]:
    """Read formulas between semicolons or commas. Within square brackets, each may stand in quotes.

    >>> [str(formula) for formula in formulas("exactly_one(a, b), not c")]
    ['exactly_one(a, b)', 'not c']
    """
    inside = unbracketed(text, ["[]"])
    parts, depth = [""], 0
    for piece in re.findall(rf"{_QUOTATION}|.", inside, re.DOTALL):
        depth += (piece == "(") - (piece == ")")
        if piece in (",", ";") and depth == 0:
            parts.append("")
        else:
            parts[-1] += piece
    return tuple(parse(part if inside == text else _unquoted(part.strip())) for part in parts)


def written(value: Any) -> str:
    """Write a value so that its reader takes it back.

    >>> written((Fraction(1, 2), 3)), written({"G": 4, "D": 2})
    ('1/2,3', 'G:4,D:2')
    """
    if isinstance(value, Mapping):
        return ",".join(f"{name}:{number}" for name, number in value.items())
    if not isinstance(value, tuple):
        return str(value)
    separator = "; " if any(isinstance(item, Formula | str) for item in value) else ","
    return separator.join(map(str, value)) or "[]"


def unbracketed(text: str, pairs: Sequence[str] = ("[]", "()", "{}")) -> str:
    """Return what stands within the outer brackets, if there are any."""
    return text[1:-1].strip() if text[:1] + text[-1:] in pairs else text


def _unquoted(text: str) -> str:
    return text[1:-1] if re.fullmatch(_QUOTATION, text) else text


def _fraction(text: str, wanted: str) -> Fraction:
    if len(text) > MAX_DIGITS or not _NUMBER.fullmatch(text):
        raise ValueError(f"{quoted(text)} is not {wanted}")
    number = Fraction(text)
    if max(abs(number.numerator), number.denominator) > 10**MAX_POWER:
        raise ValueError(f"{quoted(text)} needs more than {MAX_POWER} digits")
    return number

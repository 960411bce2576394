"""What the text of one cell of a table means."""

import re
import unicodedata
from decimal import Decimal

_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}
# With a leading zero, 007 is a code and not a number.
_NUMBER = re.compile(r"[+-]?(0|[1-9][0-9]*)([.,][0-9]*)?([eE][+-]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GUARD = re.compile(r"^'\s*(?=[=+\-@])")
_NO_VALUE = re.compile(r"\?|n/?a|<na>|nan|null|#(n/a|div/0!|name\?|null!|num!|ref!|value!)", re.IGNORECASE)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u2060\ufeff"))


def clean(text: str) -> str:
    """Drop stray spaces, and the apostrophe that keeps a spreadsheet from running a text.

    >>> clean(" yes "), clean("'=A1"), clean("'t Hooft")
    ('yes', '=A1', "'t Hooft")
    """
    return _GUARD.sub("", unicodedata.normalize("NFC", text).translate(_INVISIBLE).strip())


def number(text: str) -> Decimal | None:
    """Read a number with a decimal point or comma, or a word of truth as 0 or 1.

    >>> number("1,0") == number("YES") == 1, number("A1")
    (True, None)
    """
    if text.lower() in _TRUTHS:
        return Decimal(_TRUTHS[text.lower()])
    return Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def is_word_of_truth(text: str) -> bool:
    """Whether this is yes, no, true or false."""
    return text.lower() in _TRUTHS


def may_be_thousands(text: str) -> bool:
    """Whether it depends on the country what the number is, as with 2.000 and 2,000."""
    return bool(_GROUPED.fullmatch(text))


def marks_no_value(text: str) -> bool:
    """Whether programs write this where they have no value, as with NA and #REF!."""
    return bool(_NO_VALUE.fullmatch(text))


def shown(text: str) -> str:
    """Quote a cell for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")

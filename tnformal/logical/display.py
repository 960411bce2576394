"""Formulas as HTML for a notebook, with the signs of the connectives."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from tnformal.foundations.display import text_html
from tnformal.logical.notation import QUOTED

if TYPE_CHECKING:
    from tnformal.logical.formula import Formula

MAX_SHOWN = 2000
"""A formula of more characters is shown by its two ends."""

_SIGNS = {"not ": "¬", "and": "∧", "xor": "⊕", "or": "∨", "->": "→", "<->": "↔", "true": "⊤", "false": "⊥"}
_TOKEN = re.compile(rf"{QUOTED}|not |[^\s(),]+")


def with_signs(text: str) -> str:
    """Put signs for the connectives in the text of a formula. Names are left alone.

    >>> print(with_signs('not knot or "a or b"'))
    ¬knot ∨ "a or b"
    """
    return _TOKEN.sub(lambda token: _SIGNS.get(token[0], token[0]), text)


def formula_html(formula: Formula) -> str:
    """Write a formula with signs, or the two ends of its text if it is very long."""
    text = with_signs(str(formula)) if formula._length <= MAX_SHOWN else formula.label
    return f"<span>{text_html(text, MAX_SHOWN)}</span>"

"""Formulas as HTML for a notebook, with the signs of the connectives."""

import re

from tnformal.foundations.display import text_html
from tnformal.logical.syntax.notation import QUOTED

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


def formula_html(text: str) -> str:
    """Write the text of a formula for a notebook."""
    return f"<span>{text_html(text, MAX_SHOWN)}</span>"

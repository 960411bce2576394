"""A comment line that keeps the names and state labels for which a format has no place.

It holds a JSON list with a pair for each variable: its name, or null for a helper variable, and its labels,
or their number if they are 0, 1, ...
"""

import json
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from tnformal.errors import InputError
from tnformal.formats.text import parse_error
from tnformal.foundations.variable import HelperName, State, Variable, first_repeat

_MARK = " tnformal variables:"


def format_note(comment: str, variables: Sequence[Variable]) -> str:
    """Write the line, which starts with the format's `comment` sign.

    >>> print(format_note("#", [Variable("A", ["x,y", "z"]), Variable("B", 3)]), end="")
    # tnformal variables: [["A", ["x,y", "z"]], ["B", 3]]
    """
    pairs = [
        [
            None if isinstance(v.name, HelperName) else v.name,
            v.dimension if counts_from_zero(v) else plain_labels(v),
        ]
        for v in variables
    ]
    return f"{comment}{_MARK} {json.dumps(pairs)}\n"


def counts_from_zero(variable: Variable) -> bool:
    """Whether the labels are the integers 0, 1, ..., and not merely equal to them, as False and True are."""
    return all(type(state) is int and state == k for k, state in enumerate(variable.states))


def noted_variables(text: str, source: str, comment: str, variables: list[Variable]) -> list[Variable]:
    """Return `variables` with the names and labels that the note in `text` gives them, if it has one."""
    if _MARK not in text or not (note := re.search(f"^{comment}{_MARK}(.*)", text, re.MULTILINE)):
        return variables
    try:
        pairs = json.loads(note[1])
        if not isinstance(pairs, list) or len(pairs) != len(variables):
            raise ValueError(f"it must list {len(variables)} variables")
        noted = [_noted(variable, *pair) for variable, pair in zip(variables, pairs, strict=True)]
        if (twice := first_repeat(v.name for v in noted)) is not None:
            raise ValueError(f"it lists {twice!r} twice")
    except (ValueError, TypeError, RecursionError) as error:
        reason = error if isinstance(error, ValueError) else "it must list pairs of name and states"
        cause = f"the note of names and labels does not fit the model ({reason}); mend or delete the line"
        raise parse_error(source, text.count("\n", 0, note.start()) + 1, cause) from None
    return noted


def _noted(variable: Variable, name: Any, states: Any) -> Variable:
    if (len(states) if isinstance(states, list) else states) != variable.dimension:
        raise ValueError(f"variable {variable.name!r} has {variable.dimension} states")
    noted = Variable(HelperName(variable.name) if name is None else name, _label(states))
    # Where the format has labels of its own, an edit to them must not be overruled.
    if not counts_from_zero(variable) and (name, *map(str, noted.states)) != (
        variable.name,
        *variable.states,
    ):
        raise ValueError(f"it differs from the declaration of {variable.name!r}")
    return noted


def plain_labels(variable: Variable) -> list[State]:
    """Return the labels as they come back from a note."""
    return [_plain(state, variable) for state in variable.states]


def _plain(state: State, variable: Variable) -> State:
    state = state.item() if isinstance(state, np.generic) else state
    if isinstance(state, tuple):
        return tuple(_plain(part, variable) for part in state)
    if state is None or type(state) in (str, int, float, bool):
        return state
    raise InputError(
        f"the state {state!r} of {variable.name!r} cannot be written: "
        "a label must be a string, an int, a float, a bool, None or a tuple of those"
    )


def _label(value: Any) -> State:
    return tuple(map(_label, value)) if isinstance(value, list) else value

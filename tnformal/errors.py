"""The errors and the warning that tnformal raises. Each says what is wrong, where, and what to do."""

import sys
import warnings
from collections.abc import Iterable


class TnformalError(Exception):
    """The base of every error that tnformal raises on purpose."""


class InputError(TnformalError, ValueError):
    """An argument or a file is not what the operation needs."""


class DimensionError(InputError):
    """Shapes, dimensions or state labels do not agree."""


class EntryError(InputError):
    """An entry is not a finite real number, or has a sign or value that is ruled out."""


class UnknownNameError(InputError, LookupError):
    """A variable, state, edge or id does not exist."""


class HypothesisError(InputError):
    """The input does not meet a hypothesis of the definition, theorem or algorithm it is given to."""


class ZeroProbabilityError(InputError):
    """No state has positive weight, so there is no distribution to ask about."""


class ParseError(InputError):
    """A text or a file cannot be read as its format."""


class LimitError(TnformalError):
    """The work is past a stated limit on memory, cost or size."""


class TnformalWarning(UserWarning):
    """An answer rests on a guess or on doubtful input. The message names the cause and the way out."""


def warn(message: str) -> None:
    """Issue a `TnformalWarning` from the line that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "tnformal":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, TnformalWarning, stacklevel=level)


def abridged(path: Iterable[object], link: str) -> str:
    """Write the steps of a path for a message, without the middle of a long one."""
    steps = list(map(repr, path))
    return link.join(steps if len(steps) <= 12 else [*steps[:8], "...", *steps[-2:]])


def unknown_name(kind: str, name: object, known: Iterable[object], where: str = "") -> UnknownNameError:
    """Build the error for a name that is not among `known`, with the nearest one as a hint.

    >>> print(unknown_name("variable", "X2", ["X_1", "X_2"]))
    unknown variable 'X2'; did you mean 'X_2'?
    """
    from difflib import get_close_matches

    choices = list(known)
    by_text = {str(choice).casefold(): choice for choice in choices}
    nearest = get_close_matches(str(name).casefold()[:200], by_text, n=1)
    if nearest:
        hint = f"did you mean {by_text[nearest[0]]!r}?"
    elif choices:
        hint = "choose from " + ", ".join(map(repr, choices[:8])) + (", ..." if len(choices) > 8 else "")
    else:
        hint = "there are none"
    return UnknownNameError(f"unknown {kind} {name!r}{' ' if where else ''}{where}; {hint}")

"""Which variable and state a word or a value names, for evidence and formulas alike."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import islice
from numbers import Real

import numpy as np

from tnformal.comparisons import NUMBER, Comparison
from tnformal.engine import Entry
from tnformal.errors import DimensionError, EntryError, InputError, UnknownNameError, abridged, unknown_name
from tnformal.foundations import Variable
from tnformal.foundations.variable import HelperName, State
from tnformal.numerals import are_truths, quoted, truth_value, weight

_COMPARED = re.compile(rf"([^<>]*+)([<>]=?)\s*+({NUMBER})\s*")
_MAX_SIGNS = 16  # of `=` that may end a name; trying them all would be quadratic in a line


def position_of(variable: Variable, value: object) -> int:
    """Return the position of the state that `value` is, or spells.

    >>> [position_of(Variable("x", ["TRUE", "FALSE"]), value) for value in ("FALSE", "no", True)]
    [1, 1, 0]
    """
    try:
        return variable.index(value)
    except UnknownNameError:
        pass  # `suppress` would take longer than the rest of reading a state
    # UAI numbers its variables and states alike, and its state 0 may well stand for "yes".
    numbered = variable.states == (0, 1) and variable.name.isdecimal()
    found = _spelt(variable.states, value, truths=not numbered and truth_states(variable) is not None)
    if found is None:
        raise unknown_name("state", value, variable.states, f"of variable {variable.name!r}")
    return found


def truth_states(variable: Variable) -> tuple[State, State] | None:
    """Return the states that say false and true, if the variable has just these."""
    if variable.dimension != 2 or not are_truths(map(str, variable.states)):
        return None
    states = {truth_value(str(state)): state for state in variable.states}
    return (states[0], states[1]) if len(states) == 2 else None


def value_atom(column: str, value: object, variables: Mapping[str, Variable]) -> Variable | None:
    """Return the atom `column=value`, as which rules hold one value of a table's column, if there is one."""
    if (atom := variables.get(f"{column}={_text(value)}")) is not None and atom.states == (0, 1):
        return atom
    atoms = value_atoms(column, variables)
    labels = [atom.name[len(column) + 1 :] for atom in atoms]
    is_truth = isinstance(value, bool | np.bool_) and are_truths(labels)
    found = _spelt(labels, value, truths=is_truth)
    return None if found is None else atoms[found]


def value_atoms(column: str, variables: Mapping[str, Variable]) -> list[Variable]:
    """Return all atoms `column=...`."""
    return [v for name, v in variables.items() if name.startswith(f"{column}=") and v.states == (0, 1)]


def comparisons_of(column: str, names: Iterable[str]) -> list[Comparison]:
    """Return the atoms that compare a column with a number."""
    return [name for name in names if isinstance(name, Comparison) and name.column == column]


def same_cut(name: Comparison, variables: Mapping[str, Variable]) -> tuple[Variable, int]:
    """Return the model's atom that says the same as a comparison, with 1, or the opposite, with 0."""
    known = comparisons_of(name.column, variables)
    for other in known:
        if other.cut == name.cut:
            return variables[other], int(other.upward == name.upward)
    raise InputError(
        f"no rule has {name}, only {abridged(known, ', ')}; name one of these, or give {name.column}=NUMBER"
    )


def is_column(name: str, variables: Mapping[str, Variable]) -> bool:
    """Whether the model speaks of a table's column: as a variable, by its values or by comparisons."""
    return name in variables or bool(value_atoms(name, variables) or comparisons_of(name, variables))


def read_item(text: str, variables: Mapping[str, Variable]) -> tuple[Variable, int | list[Entry]]:
    """Read NAME=STATE, where either side may hold a `=` of its own, or else NAME=WEIGHT,WEIGHT,...

    A state comes back as its position. An atom such as `account=A1` or `amount > 500` by itself is true.

    >>> variables = {"CO2": Variable("CO2", ["<7.5", ">=7.5"])}
    >>> read_item("CO2=>=7.5", variables)[1], read_item("CO2=0.8,0.2", variables)[1]
    (1, [0.8, 0.2])
    """
    if (compared := _comparison(text, variables)) is not None:
        return same_cut(compared, variables)
    signs = [sign.start() for sign in islice(re.finditer("=", text), _MAX_SIGNS)]
    readings = [(text[:k].strip(), text[k + 1 :].strip()) for k in signs]
    if not readings:
        raise InputError(f"write evidence as NAME=STATE, not {quoted(text)}")
    for whole in map("=".join, readings):
        if whole in variables and variables[whole].states == (0, 1):
            return variables[whole], 1
    known = [(variables[name], label) for name, label in readings if name in variables]
    if not known:
        name, label = readings[-1]
        if not any("=" in other for other in variables):
            name = readings[0][0]
        elif truth_value(label) is None or value_atoms(name, variables):
            name = f"{name}={label}"
        raise unknown_variable(name, variables)
    for variable, label in known:
        if label in (labels := list(map(str, variable.states))):
            return variable, labels.index(label)
    variable, label = known[-1]
    return variable, _likelihood(variable, label) if "," in label else position_of(variable, label)


def unknown_variable(name: object, variables: Mapping[str, Variable], kind: str = "variable") -> InputError:
    """Build the error for a name that the model lacks. Its hint is none of the helper variables."""
    return unknown_name(kind, name, [known for known in variables if not isinstance(known, HelperName)])


def _comparison(text: str, variables: Mapping[str, Variable]) -> Comparison | None:
    """Read a comparison on a column of the model, whose name needs no quotes here."""
    if text in variables:
        return name if isinstance(name := variables[text].name, Comparison) else None
    if (parts := _COMPARED.fullmatch(text)) and (known := comparisons_of(parts[1].strip(), variables)):
        return Comparison(known[0].column, known[0].spelt, parts[2], Decimal(parts[3]))
    return None


def _spelt(labels: Sequence[State], value: object, truths: bool) -> int | None:
    """Find the one label that reads like `value`: as text, as a number, or with `truths` as a truth value."""
    text = _text(value)
    matches = [k for k, label in enumerate(labels) if str(label) == text]
    if not matches and (number := _number(text)) is not None:
        # Between two texts, 007 is not 7. And beside yes and no, 1 might be a position.
        comparable = [
            k for k, label in enumerate(labels) if isinstance(value, Real) or isinstance(label, Real)
        ]
        matches = [k for k in comparable if _number(str(labels[k])) == number]
    elif not matches and truths and (truth := truth_value(text)) is not None:
        matches = [k for k, label in enumerate(labels) if truth_value(str(label)) == truth]
    return matches[0] if len(matches) == 1 else None


def _text(value: object) -> str:
    """A timestamp at midnight is how a data frame holds a date."""
    text = str(value)
    return text.removesuffix(" 00:00:00") if hasattr(value, "isoformat") else text


def _number(text: str) -> float | int | None:
    for kind in int, float:
        with suppress(ValueError):
            return kind(text)
    return None


def _likelihood(variable: Variable, text: str) -> list[Entry]:
    try:
        weights = [weight(word.strip()) for word in text.removeprefix("[").removesuffix("]").split(",")]
    except ValueError as error:
        raise EntryError(
            f"{quoted(text)} is no state of {variable.name!r}, nor a likelihood: {error}"
        ) from None
    if len(weights) != variable.dimension:
        raise DimensionError(
            f"the likelihood of {variable.name!r} has {len(weights)} weights for {variable.dimension} states"
        )
    return weights

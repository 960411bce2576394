"""Categorical variables: the named axes of Definition 1."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import Any, Self, TypeAlias

from tnformal.errors import DimensionError, InputError, LimitError, unknown_name

State: TypeAlias = Any
"""A state label: any hashable value."""

MAX_DIMENSION = 2**24
"""The most states that a variable may have; each is held as a label."""


class HelperName(str):
    """The name of a variable that a construction adds. It reads as `text`, yet equals no plain string.

    Two helper names are equal when their keys are; the key defaults to the text.

    >>> HelperName("Y") == "Y", HelperName("Y") == HelperName("Y")
    (False, True)
    """

    key: Hashable

    def __new__(cls, text: str, key: Hashable = None) -> Self:
        name = super().__new__(cls, text)
        name.key = str(text) if key is None else key
        return name

    def __eq__(self, other: object) -> bool:
        return isinstance(other, HelperName) and self.key == other.key

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return ~hash(self.key)

    def __reduce__(self) -> tuple[Any, ...]:
        return HelperName, (str(self), self.key)


@dataclass(frozen=True, init=False, repr=False)
class Variable:
    """A name with an ordered, finite set of states, given as labels or by their number.

    >>> Variable("size", ["small", "large"]).index("large")
    1
    >>> Variable("die", 3).states
    (0, 1, 2)
    """

    name: str
    states: tuple[State, ...]

    def __init__(self, name: str, states: int | Iterable[State] = 2) -> None:
        if not isinstance(name, str):
            raise InputError(f"a variable's name must be a string, not {name!r}")
        if isinstance(states, int | Integral):
            states = range(states)
        if isinstance(states, range) and states[MAX_DIMENSION:]:
            raise LimitError(f"variable {name!r} has more than {MAX_DIMENSION:,} states")
        labels = tuple(states) if isinstance(states, range) else _distinct_labels(name, states)
        if not labels:
            raise DimensionError(f"variable {name!r} has no state; it needs at least one")
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "states", labels)

    @property
    def dimension(self) -> int:
        """The number of states."""
        return len(self.states)

    def index(self, state: State) -> int:
        """Return the position of the state with this label."""
        try:
            return self._positions[state]
        except (KeyError, TypeError):
            raise unknown_name("state", state, self.states, f"of variable {self.name!r}") from None

    @cached_property
    def _positions(self) -> dict[State, int]:
        return {state: position for position, state in enumerate(self.states)}

    def __repr__(self) -> str:
        return f"Variable({self.name!r}, {self.dimension if is_numbered(self) else list(self.states)})"


def _distinct_labels(name: str, states: Iterable[State]) -> tuple[State, ...]:
    if isinstance(states, str | set | frozenset):
        raise InputError(f"the states of {name!r} must be a number or an ordered list, not {states!r}")
    try:
        labels = tuple(states)
        distinct = len(set(labels))
    except TypeError:
        raise InputError(f"the states of {name!r} must be a number or a list of hashable labels") from None
    if distinct < len(labels):
        raise DimensionError(f"variable {name!r} lists the state {first_repeat(labels)!r} twice")
    return labels


def is_numbered(variable: Variable) -> bool:
    """Whether the states are the default 0, 1, ..."""
    return variable.states == tuple(range(variable.dimension))


def first_repeat(items: Iterable[Hashable]) -> Hashable:
    """Return the first item that occurs for a second time, or None."""
    seen = set()
    for item in items:
        if item in seen:
            return item
        seen.add(item)
    return None


Names: TypeAlias = str | Variable | Iterable[str | Variable]
"""Variables or their names; a lone one stands for a list of one."""


def listed(names: Names) -> tuple[str | Variable, ...]:
    """Return `names` as a tuple, so that a lone name is not read letter by letter."""
    if isinstance(names, str | Variable):
        return (names,)
    if not isinstance(names, Iterable):
        raise InputError(f"expected variables or their names, not {names!r}")
    if isinstance(names, set | frozenset):
        return tuple(sorted(names, key=lambda item: str(item.name if isinstance(item, Variable) else item)))
    return tuple(names)


def names_of(names: Names) -> tuple[str, ...]:
    """Return the names of some variables or names."""
    return tuple([item if isinstance(item, str) else _name_of(item) for item in listed(names)])


def _name_of(variable: object) -> str:
    if not isinstance(variable, Variable):
        raise InputError(f"a variable's name must be a string, not {variable!r}")
    return variable.name


def variables_of(variables: Variable | Iterable[Variable]) -> tuple[Variable, ...]:
    """Return `variables` as a tuple, where the states are needed and so a bare name will not do."""
    found = []
    for item in listed(variables):
        if not isinstance(item, Variable):
            raise InputError(f"the states of {item!r} are needed here: pass a Variable, not a name")
        found.append(item)
    return tuple(found)


def by_name(variables: Iterable[Variable]) -> dict[str, Variable]:
    """Collect variables in order of appearance, and refuse two that share a name but not their states.

    An axis that is only numbered takes the labels that the variable has elsewhere.
    """
    known: dict[str, Variable] = {}
    for variable in variables:
        earlier = known.setdefault(variable.name, variable)
        if earlier is not variable and earlier.states != variable.states:
            known[variable.name] = _labelled(earlier, variable)
    return known


def _labelled(one: Variable, other: Variable) -> Variable:
    if one.dimension != other.dimension:
        raise DimensionError(
            f"variable {one.name!r} has dimension {one.dimension} here and {other.dimension} elsewhere"
        )
    for numbered, labelled in (one, other), (other, one):
        if is_numbered(numbered) and set(numbered.states).isdisjoint(labelled.states):
            return labelled
    raise DimensionError(
        f"variable {one.name!r} has the states {list(one.states)} in one place "
        f"and {list(other.states)} in another"
    )

"""Categorical variables: the named axes of Definition 1."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from reprlib import repr as brief
from typing import Any, Self, TypeAlias

from tnformal.errors import DimensionError, InputError, LimitError, unknown_name, warn
from tnformal.foundations.arguments import is_collection

State: TypeAlias = Any
"""A state label: any hashable value."""

MAX_DIMENSION = 2**24
"""The most states that a variable may have; each is held as a label."""

_BITS = 0, 1
_FIX_STATES = "fix states with a tensor's `slice` or a model's `given`"
_STATES: Any = Integral | Iterable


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
        labels = _BITS if type(states) is int and states == 2 else _labels(name, states)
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


def _labels(name: str, states: int | Iterable[State]) -> tuple[State, ...]:
    if isinstance(states, int | Integral) and states is not True:
        states = range(states)
    if isinstance(states, range) and states[MAX_DIMENSION:]:
        raise LimitError(f"variable {name!r} has more than {MAX_DIMENSION:,} states")
    labels = tuple(states) if isinstance(states, range) else _distinct_labels(name, states)
    if not labels:
        raise DimensionError(f"variable {name!r} has no state; it needs at least one")
    return labels


def _distinct_labels(name: str, states: Any) -> tuple[State, ...]:
    if isinstance(states, Iterable) and not _is_ordered_list(states):
        raise InputError(f"the states of {name!r} must be a number or an ordered list, not {brief(states)}")
    try:
        labels = tuple(states)
        distinct = len(set(labels))
    except TypeError:
        raise InputError(f"the states of {name!r} must be a number or a list of hashable labels") from None
    if distinct < len(labels):
        raise DimensionError(f"variable {name!r} lists the state {first_repeat(labels)!r} twice")
    return labels


def _is_ordered_list(states: object) -> bool:
    if isinstance(states, list | tuple):
        return True
    if isinstance(states, Mapping):  # its values may only repeat the order of its keys
        return all(
            v is None or (isinstance(v, Integral) and int(v) == k) for k, v in enumerate(states.values())
        )
    return is_collection(states) and not isinstance(states, set | frozenset)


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
    """Return `names` as a tuple, so that a lone name is not read letter by letter. A set is sorted.

    A mapping stands for its keys. That warns unless its values add nothing, as in a model's `variables`.
    """
    if type(names) is tuple or type(names) is list:
        return tuple(names)
    if isinstance(names, str | Variable):
        return (names,)
    if not isinstance(names, Iterable) or isinstance(names, bytes) or getattr(names, "ndim", 1) == 0:
        raise InputError(f"expected variables or their names, not {names!r}")
    if isinstance(names, set | frozenset):
        return tuple(sorted(names, key=lambda item: str(item.name if isinstance(item, Variable) else item)))
    if isinstance(names, Mapping):
        return _keys(names)
    return tuple(names.tolist() if hasattr(names, "tolist") else names)


def _keys(names: Mapping[Any, Any]) -> tuple[str | Variable, ...]:
    if loss := _loss(names):
        warn(f"{loss}, which is ignored; pass a list of its keys, or {_FIX_STATES}")
    return tuple([v if isinstance(v, Variable) and v.name == key else key for key, v in names.items()])


def _loss(names: Mapping[Any, Any]) -> str | None:
    """Name the first value that says more than its key: not None, its variable, or a tensor on that."""
    for key, value in names.items():
        own = value.name == key if isinstance(value, Variable) else getattr(value, "names", None) == (key,)
        if value is not None and not own:
            return f"only variables are expected here, but the mapping gives {key!r} the value {brief(value)}"
    return None


def conditions(given: Names) -> tuple[str, ...]:
    """Return the names to condition on, at each of their states. Evidence would ask another question."""
    if isinstance(given, Mapping) and (loss := _loss(given)):
        raise InputError(f"{loss}; pass a list of names to condition on each state, or {_FIX_STATES}")
    return names_of(given)


def ordered(names: Names) -> tuple[str | Variable, ...]:
    """Like `listed`, where the order says which axis or argument is which, so that a set leaves a guess."""
    found = listed(names)
    if isinstance(names, set | frozenset) and len(found) > 1:
        warn(f"a set has no order, so it is read as {list(names_of(found))}; pass a list")
    return found


def declared(variables: Names) -> Names:
    """Read a mapping from names to their states, or to the number of them, as variables."""
    if type(variables) is tuple or type(variables) is list or not isinstance(variables, Mapping):
        return variables
    return [
        Variable(key, value)
        if isinstance(key, str) and isinstance(value, _STATES)
        else _keys({key: value})[0]
        for key, value in variables.items()
    ]


def names_of(names: Names) -> tuple[str, ...]:
    """Return the names of some variables or names."""
    return tuple([item if isinstance(item, str) else _name_of(item) for item in listed(names)])


def _name_of(variable: object) -> str:
    if not isinstance(variable, Variable):
        raise InputError(f"a variable's name must be a string, not {variable!r}")
    return variable.name


def variables_of(variables: Names) -> tuple[Variable, ...]:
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

"""Definition 1: a tensor gives a real number to each joint state of some categorical variables."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from operator import attrgetter
from typing import Any, SupportsFloat

import numpy as np

from tnformal import engine
from tnformal.engine import Array, Entry, Kind, as_entries, divide, is_zero, kind_of
from tnformal.errors import DimensionError, EntryError, InputError, LimitError, unknown_name
from tnformal.foundations.arguments import aligned, is_collection, require
from tnformal.foundations.display import tensor_html
from tnformal.foundations.variable import (
    Names,
    State,
    Variable,
    by_name,
    declared,
    first_repeat,
    listed,
    names_of,
    ordered,
)


class Tensor:
    """An immutable array whose axes are variables. The order of the axes carries no meaning.

    Parameters
    ----------
    values
        Integers, fractions, floats or SymPy expressions, nested in the order of the variables. A pandas
        Series or DataFrame is matched to the states by its labels.
    variables
        One `Variable` or name for each axis. A bare name gets the states 0, 1, ... A mapping gives
        each name its states.
    outputs
        For a directed tensor, the variables that its arrows point to. Equality ignores them.

    Examples
    --------
    >>> t = Tensor([[1, 2], [3, 4]], ["A", Variable("B", ["low", "high"])])
    >>> t[{"A": 1, "B": "low"}]
    3
    >>> (2 * t + t).slice({"B": "high"})
    Tensor([6, 12], ['A'])
    """

    __slots__ = ("names", "outputs", "values", "variables")
    __array_ufunc__ = None  # so that `numpy_scalar * tensor` comes to `__rmul__`

    values: Array
    variables: tuple[Variable, ...]
    names: tuple[str, ...]
    outputs: tuple[str, ...]

    def __init__(self, values: object, variables: Names = (), *, outputs: Names = ()) -> None:
        axes = ordered(declared(variables))
        names = names_of(axes)
        try:
            array = as_entries(aligned(values, axes))
        except (DimensionError, EntryError) as error:
            raise type(error)(f"tensor on {list(names)}: {error}") from None
        if array.ndim != len(axes):
            raise DimensionError(
                f"entries of shape {array.shape} need {array.ndim} variables, not {list(names)}"
            )
        resolved = tuple(map(_axis_variable, axes, array.shape))
        if len(set(names)) < len(names):
            raise DimensionError(f"variable {first_repeat(names)!r} labels two axes of one tensor")
        _fill(self, array, resolved, names_of(outputs))
        self._require_known(self.outputs)

    @classmethod
    def from_slices(cls, variables: Names, slices: Iterable[tuple[Entry, Mapping[str, State]]]) -> Tensor:
        """Sum weighted slices: each adds its weight wherever the variables that it names have those states.

        A bare name is a variable of two states. For many variables, use `foundations.cp_from_slices`.

        >>> Tensor.from_slices(["A", "B"], [(1, {"A": 1}), (5, {"A": 1, "B": 0})])
        Tensor([[0, 0], [6, 1]], ['A', 'B'])
        """
        axes, terms = read_slices(variables, slices)
        try:
            total = engine.zeros([axis.dimension for axis in axes]).astype(object)
        except LimitError as error:
            raise LimitError(f"{error}; `foundations.cp_from_slices` needs no such table") from None
        for weight, positions in terms:
            total[tuple(positions.get(axis.name, np.s_[:]) for axis in axes)] += weight
        return cls(total, axes)

    def __getitem__(self, state: Mapping[str, State]) -> Entry:
        index = self._index(state)
        if missing := [name for name in self.names if name not in state]:
            raise InputError(f"an entry needs a state for {missing} too; `slice` leaves variables open")
        return self.values.item(*index) if index else self.values.item()

    def item(self) -> Entry:
        """Return the one entry of a tensor without variables."""
        return self[{}]

    def items(self) -> Iterator[tuple[tuple[State, ...], Entry]]:
        """Yield each joint state, in the order of `names`, with its entry."""
        states = itertools.product(*(variable.states for variable in self.variables))
        return zip(states, self.values.ravel().tolist(), strict=True)

    def variable(self, name: str) -> Variable:
        """Return the variable of this name."""
        self._require_known([name])
        return self.variables[self.names.index(name)]

    def slice(self, states: Mapping[str, State]) -> Tensor:
        """Fix some variables to states, and return the tensor of the others."""
        return Tensor(self.values[self._index(states)], [v for v in self.variables if v.name not in states])

    def transpose(self, names: Names) -> Tensor:
        """Return the same tensor with its axes in this order."""
        order = names_of(ordered(names))
        self._require_known(order)
        if len(order) != len(self.names) or len(set(order)) < len(order):
            raise DimensionError(f"{list(order)} is no ordering of {list(self.names)}")
        axes = [self.names.index(name) for name in order]
        return trusted_tensor(
            self.values.transpose(axes), tuple(self.variables[a] for a in axes), self.outputs
        )

    def rename(self, new_names: Mapping[str, str]) -> Tensor:
        """Return the same entries on variables with other names."""
        require(new_names, Mapping, "a mapping from old names to new ones")
        self._require_known(new_names)
        variables = [Variable(new_names.get(v.name, v.name), v.states) for v in self.variables]
        return Tensor(self.values, variables, outputs=[new_names.get(name, name) for name in self.outputs])

    def map(self, function: Callable[[Entry], Entry]) -> Tensor:
        """Apply `function` to each entry."""
        require(function, Callable, "a function of an entry")
        mapped = np.fromiter(
            map(function, self.values.ravel().tolist()), dtype=object, count=self.values.size
        )
        return Tensor(mapped.reshape(self.values.shape), self.variables)

    def support(self) -> Tensor:
        """Return the boolean tensor that is 1 where this one is not 0."""
        if self.values.dtype == object:
            return self.map(lambda entry: not is_zero(entry))
        return trusted_tensor(np.array(self.values != 0, dtype=np.int64), self.variables)

    @property
    def is_boolean(self) -> bool:
        """Whether every entry is 0 or 1."""
        return bool(np.all((self.values == 0) | (self.values == 1)))

    @property
    def is_nonnegative(self) -> bool:
        """Whether no entry is negative. An expression passes unless SymPy knows it to be negative."""
        if self.values.dtype != object:
            return bool(self.values.min() >= 0)
        return not any(map(_is_negative, self.values.flat))

    @property
    def is_positive(self) -> bool:
        """Whether no entry is negative or 0."""
        return self.is_nonnegative and bool(self.support().values.all())

    def is_close(self, other: Tensor, tolerance: float = 1e-9) -> bool:
        """Like `==`, but with this relative tolerance if some entry is a float and none is from SymPy."""
        require(other, Tensor, "a Tensor to compare with")
        if np.ndim(tolerance) or not isinstance(tolerance, SupportsFloat):
            raise InputError(f"the tolerance must be one number, not {tolerance!r}")
        if kind_of([self.values, other.values]) is not Kind.FLOAT:
            return self == other
        pairs = self._paired_entries(other)
        return pairs is not None and all(
            a == b or (b != 0 and abs(divide(a, b) - 1) <= tolerance) for a, b in pairs
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tensor):
            return NotImplemented
        pairs = self._paired_entries(other)
        symbolic = kind_of([self.values, other.values]) is Kind.SYMBOLIC
        return pairs is not None and all(a == b or (symbolic and is_zero(a - b)) for a, b in pairs)

    def __hash__(self) -> int:
        return hash(frozenset(zip(self.names, self.values.shape, strict=True)))

    def __add__(self, other: Tensor) -> Tensor:
        if not isinstance(other, Tensor):
            return NotImplemented
        if set(self.names) != set(other.names):
            raise DimensionError(f"cannot add a tensor on {list(other.names)} to one on {list(self.names)}")
        variables = by_name(self.variables + other.variables).values()
        return trusted_tensor(engine.add(self.values, other.transpose(self.names).values), tuple(variables))

    def __mul__(self, factor: Entry) -> Tensor:
        if isinstance(factor, Tensor):
            raise InputError("`*` scales a tensor by a number; multiply tensors with `contract`")
        axes = tuple(range(self.values.ndim))
        scaled = engine.Problem([self.values, Tensor(factor).values], [axes, ()], self.values.shape, axes)
        return trusted_tensor(engine.contract(scaled), self.variables)

    __rmul__ = __mul__

    def __neg__(self) -> Tensor:
        return self * -1

    def __sub__(self, other: Tensor) -> Tensor:
        return self + -other if isinstance(other, Tensor) else NotImplemented

    def __truediv__(self, divisor: Entry) -> Tensor:
        number = Tensor(divisor).item()
        if is_zero(number):
            raise EntryError(f"cannot divide the tensor on {list(self.names)} by 0")
        return self.map(lambda entry: divide(entry, number))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Tensor is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Tensor is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        return trusted_tensor, (self.values, self.variables, self.outputs)

    def __repr__(self) -> str:
        axes = [v.name if v == Variable(v.name, v.dimension) else v for v in self.variables]
        shape = self.values.shape
        entries = (
            self.values.tolist() if math.prod(shape) <= 1000 else f"<{' x '.join(map(str, shape))} entries>"
        )
        return f"Tensor({entries}, {axes})"

    def _repr_html_(self) -> str:
        return tensor_html(self)

    def _require_known(self, names: Iterable[str]) -> None:
        for name in names:
            if not isinstance(name, str) or name not in self.names:
                raise unknown_name("variable", name, self.names)

    def _index(self, states: Mapping[str, State]) -> tuple[Any, ...]:
        if not isinstance(states, Mapping):
            raise InputError(
                f"index a tensor with a mapping from {list(self.names)} to states, not {states!r}"
            )
        self._require_known(states)
        return tuple(v.index(states[v.name]) if v.name in states else np.s_[:] for v in self.variables)

    def _paired_entries(self, other: Tensor) -> Iterator[tuple[Entry, Entry]] | None:
        if set(self.variables) != set(other.variables):
            return None
        aligned = other.transpose(self.names).values
        return zip(self.values.ravel().tolist(), aligned.ravel().tolist(), strict=True)


def read_slices(
    variables: Names, slices: Iterable[tuple[Entry, Mapping[str, State]]]
) -> tuple[list[Variable], list[tuple[Entry, dict[str, int]]]]:
    """Return the variables, and for each slice its weight and the positions of the states that it names."""
    axes = [axis if isinstance(axis, Variable) else Variable(axis) for axis in listed(declared(variables))]
    if len(known := {axis.name: axis for axis in axes}) < len(axes):
        raise DimensionError(f"variable {first_repeat(names_of(axes))!r} is listed twice")
    wanted = "a list of slices, each a weight and a mapping from names to states"
    if not is_collection(slices):
        raise InputError(f"expected {wanted}, not {slices!r}")
    terms = []
    for pair in slices:
        if not isinstance(pair, Collection) or len(pair) != 2:
            raise InputError(f"expected {wanted}, but it holds {pair!r}")
        weight, states = pair
        require(states, Mapping, "a mapping from names to states after the weight of a slice")
        for name in states:
            if name not in known:
                raise unknown_name("variable", name, known)
        terms.append((Tensor(weight).item(), {name: known[name].index(x) for name, x in states.items()}))
    return axes, terms


def trusted_tensor(values: Array, variables: tuple[Variable, ...], outputs: tuple[str, ...] = ()) -> Tensor:
    """Wrap an array that the library itself computed, without checking or copying it."""
    tensor = object.__new__(Tensor)
    _fill(tensor, values, variables, outputs)
    return tensor


def _fill(tensor: Tensor, values: Array, variables: tuple[Variable, ...], outputs: tuple[str, ...]) -> None:
    values.setflags(write=False)
    _set_values(tensor, values)
    _set_variables(tensor, variables)
    _set_names(tensor, (variables[0].name,) if len(variables) == 1 else tuple(map(_name_of, variables)))
    _set_outputs(tensor, outputs)


# The slots' own setters take a third of the time of `object.__setattr__`, and a query may wrap many arrays.
_set_names, _set_outputs, _set_values, _set_variables = (
    vars(Tensor)[slot].__set__ for slot in Tensor.__slots__
)
_name_of = attrgetter("name")


def _axis_variable(axis: str | Variable, length: int) -> Variable:
    if not isinstance(axis, Variable):
        return Variable(axis, length)
    if axis.dimension != length:
        raise DimensionError(
            f"variable {axis.name!r} has {axis.dimension} states, but its axis has length {length}"
        )
    return axis


def _is_negative(entry: Entry) -> bool:
    return bool(entry.is_negative if hasattr(entry, "is_negative") else entry < 0)

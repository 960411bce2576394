"""Evidence in all its forms, read as observed states and likelihoods of a model's variables."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from numbers import Integral
from types import MappingProxyType
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tnformal.comparisons import numbers_of, read_number
from tnformal.engine import Array
from tnformal.errors import DimensionError, EntryError, InputError, UnknownNameError, abridged, warn
from tnformal.foundations import Tensor, TensorNetwork, Variable
from tnformal.probabilistic.spelling import (
    comparisons_of,
    is_column,
    position_of,
    read_item,
    unknown_variable,
    value_atom,
    value_atoms,
)

Evidence: TypeAlias = Any
"""A mapping from names to states or weights, a data frame's row, `NAME=STATE` text, or a list of them."""


class Findings(NamedTuple):
    """The position of each observed state, and likelihoods, which multiply where a variable has several."""

    states: dict[str, int]
    likelihoods: list[tuple[str, Array]]
    numbers: dict[str, Decimal]  # of the columns that atoms compare


def read_evidence(
    evidence: Evidence,
    variables: Mapping[str, Variable],
    earlier: Mapping[str, Decimal] = MappingProxyType({}),
) -> Findings:
    """Read evidence whole. Refuse two states for a variable, or two numbers, with `earlier`, for a column."""
    states: dict[str, int] = {}
    likelihoods, numbers = [], dict(earlier)
    for part in parts_of(evidence):
        for variable, seen in _findings(part, variables, numbers):
            if not isinstance(seen, int):
                likelihoods.append((variable.name, _likelihood(variable, seen)))
            elif (first := states.setdefault(variable.name, seen)) != seen:
                one, other = variable.states[first], variable.states[seen]
                raise InputError(f"variable {variable.name!r} is observed both as {one!r} and as {other!r}")
    return Findings(states, likelihoods, numbers)


def parts_of(evidence: Evidence) -> list[Any]:
    """List the mappings, rows, texts or formulas of which evidence is made."""
    if evidence is None:
        return []
    if isinstance(evidence, str | bytes | Mapping) or not isinstance(evidence, Iterable) or _is_row(evidence):
        return [evidence]
    return sorted(evidence, key=repr) if isinstance(evidence, set | frozenset) else list(evidence)


def _findings(
    part: Any, variables: Mapping[str, Variable], numbers: dict[str, Decimal]
) -> Iterator[tuple[Variable, Any]]:
    if isinstance(part, str):
        column, _, number = map(str.strip, part.rpartition("="))
        if column in variables or not comparisons_of(column, variables):
            yield read_item(part, variables)
            return
        part = {column: number}
    for key, value in (part if isinstance(part, Mapping) else _used_cells(part, variables)).items():
        if (variable := variables.get(name := _name(key))) is not None:
            if (seen := _state_or_likelihood(variable, value)) is not None:
                yield variable, seen
        elif comparisons_of(name, variables):
            yield from _number_findings(name, value, variables, numbers)
        elif not _is_missing(value) and (atom := value_atom(name, value, variables)):
            yield atom, 1
        elif not value_atoms(name, variables):
            raise unknown_variable(name, variables)
        elif not _is_missing(value):
            raise unknown_variable(f"{name}={value}", variables)


def _number_findings(
    column: str, value: Any, variables: Mapping[str, Variable], numbers: dict[str, Decimal]
) -> Iterator[tuple[Variable, int]]:
    """A column's number decides all its comparisons and values, and is noted in `numbers`."""
    if _is_missing(value := value.as_py() if hasattr(value, "as_py") else value):
        return
    if (number := read_number(value)) is None:
        if (atom := value_atom(column, value, variables)) is None:
            raise EntryError(f"{column!r} is compared with numbers, but {value!r:.80} is no decimal number")
        yield atom, 1
    elif numbers.setdefault(column, number) != number:
        raise InputError(f"the column {column!r} is observed both as {numbers[column]} and as {number}")
    else:
        yield from ((variables[name], int(name.holds(number))) for name in comparisons_of(column, variables))
        yield from (
            (variables[name], int(own == number)) for name, own in numbers_of(column, variables).items()
        )


def _name(key: Any) -> str:
    """A variable or an atom stands for its name, and a number for that of a UAI or CNF variable."""
    if type(key) is str:
        return key
    name = str(key) if isinstance(key, Integral) else getattr(key, "name", None) or key
    if not isinstance(name, str):
        raise UnknownNameError(f"the keys of evidence are names of variables, not {key!r}")
    return name


def _state_or_likelihood(variable: Variable, value: Any) -> Any:
    if type(value) is str or type(value) is int:  # the usual case, at a fraction of the tests below
        return position_of(variable, value)
    if isinstance(value, np.ndarray) and not value.ndim and value is not np.ma.masked:
        value = value.item()
    elif hasattr(value, "as_py"):  # an Arrow scalar
        value = value.as_py()
    elif hasattr(value, "to_list") and not hasattr(value, "to_dict"):  # a polars series has no labels
        value = value.to_list()
    if isinstance(value, list | np.ndarray | Mapping | Tensor) or hasattr(value, "to_dict"):
        return None if value is np.ma.masked else value
    if isinstance(value, tuple) or _is_missing(value):  # either may be a state's label
        with suppress(UnknownNameError):
            return variable.index(value)
        return value if isinstance(value, tuple) else None
    return position_of(variable, value)


def _is_missing(value: Any) -> bool:
    try:
        return value is None or value is np.ma.masked or bool(value != value)
    except TypeError:  # pandas' NA is neither equal nor unequal to itself; nor is a polars series
        return not hasattr(value, "__len__")
    except ValueError:  # an array
        return False


def _likelihood(variable: Variable, weights: Any) -> Array:
    if isinstance(weights, Mapping) or hasattr(weights, "to_dict"):
        labels = [
            (variable.states[position_of(variable, state)], weight) for state, weight in weights.items()
        ]
        if [isinstance(state, Integral) for state, _ in weights.items()] == [True]:
            warn(
                f"{variable.name!r} has a likelihood that allows only the state {labels[0][0]!r}; "
                "if that is the number of a table's row, pass the row itself, such as frame.iloc[0]"
            )
        likelihood = Tensor.from_slices([variable], [(w, {variable.name: state}) for state, w in labels])
    else:
        likelihood = weights if isinstance(weights, Tensor) else Tensor(weights, [variable])
    if list(TensorNetwork([likelihood], [variable]).variables) != list(likelihood.names):
        raise DimensionError(f"the likelihood of {variable.name!r} is a tensor on {list(likelihood.names)}")
    if len(likelihood.names) != 1 or not likelihood.is_nonnegative:
        raise EntryError(
            f"the likelihood of {variable.name!r} must be one non-negative number for each state"
        )
    return likelihood.values


def _is_row(item: Any) -> bool:
    if hasattr(item, "items") and getattr(item, "ndim", None) == 1:
        # A numbered series of texts is a list of them.
        return not all(isinstance(k, Integral) and isinstance(v, str) for k, v in item.items())
    fields = getattr(getattr(item, "dtype", None), "names", None)
    return hasattr(item, "_asdict") or hasattr(item, "columns") or (bool(fields) and not item.ndim)


def _cells(row: Any, variables: Mapping[str, Variable]) -> list[tuple[Any, Any]]:
    if hasattr(row, "_asdict"):
        has_index = is_column("Index", variables)  # else pandas added it
        return [(name, cell) for name, cell in row._asdict().items() if has_index or name != "Index"]
    if hasattr(row, "columns"):
        if (rows := len(row) if hasattr(row, "__len__") else "many") != 1:
            raise InputError(f"evidence is one row of a table, but this one has {rows} rows")
        if hasattr(row, "to_pylist"):
            return list(row.to_pylist()[0].items())
        return [(name, next(iter(row[name]))) for name in row.columns]
    return list(row.items() if hasattr(row, "items") else zip(row.dtype.names, row, strict=True))


def _used_cells(row: Any, variables: Mapping[str, Variable]) -> dict[str, Any]:
    """A table often has more columns than a model has variables, so these only earn a warning."""
    if not _is_row(row):
        forms = "a mapping from names to states, a data frame's row or NAME=STATE text"
        hint = "; `probability` also takes formulas" if hasattr(row, "connective") else ""
        raise InputError(f"evidence is {forms}, not {row!r:.80}{hint}")
    pairs = [(_name(key), cell) for key, cell in _cells(row, variables)]
    used = [(name, cell) for name, cell in pairs if is_column(name, variables)]
    if len(cells := dict(used)) < len(used):
        raise InputError("the row has two columns of one name; rename or drop one")
    if pairs and not cells:
        raise unknown_variable(pairs[0][0], variables)
    if unused := [name for name, cell in pairs if name not in cells and not _is_missing(cell)]:
        warn(f"the model has no variable for the row's {abridged(unused, ', ')}; drop or rename such columns")
    return cells

"""A product of non-negative arrays as a sum of their logarithms, with arrays of one shape stacked."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tnformal import engine
from tnformal.engine import Array, Entry, Scope
from tnformal.errors import EntryError

_ROUNDING = 2.0**-50  # eight times what one operation of float64 may lose


class Stack(NamedTuple):
    """Row k is one table, `tables[k]`, whose axes have the labels `scopes[k]`."""

    tables: Array
    scopes: Array


@dataclass(frozen=True)
class LogModel:
    """The logarithm of a state's weight is `constant` plus an entry of each table.

    A table's largest entry is 0, and -inf stands for a weight of 0. A label of one state lies in no table.
    No state's finite terms, taken without their signs, add up to more than `magnitude`.
    """

    stacks: Sequence[Stack]
    dims: Sequence[int]
    constant: float
    magnitude: float

    @cached_property
    def tables(self) -> list[Array]:
        """The tables of all stacks."""
        return [table for stack in self.stacks for table in stack.tables]

    @cached_property
    def scopes(self) -> list[Scope]:
        """The labels of each of `tables`."""
        return [tuple(scope) for stack in self.stacks for scope in stack.scopes.tolist()]

    @cached_property
    def log_states(self) -> float:
        """The logarithm of the number of joint states."""
        return math.fsum(map(math.log, self.dims))

    def log_weight(self, state: Array) -> float:
        """Return the logarithm of the weight of a joint state."""
        picked = (tables[(np.arange(len(tables)), *state[scopes].T)] for tables, scopes in self.stacks)
        return self.constant + sum(float(entries.sum()) for entries in picked)

    def mean_log_weight(self) -> float:
        """Average `log_weight` over all joint states."""
        return self.constant + sum(float(_rows(tables).mean(axis=1).sum()) for tables, _ in self.stacks)

    def rounding(self, operations: int = 0, shifts: float = 0.0) -> float:
        """Bound what floats lose in one sum over the model, and in further operations.

        Adding, averaging, and the logarithm of a power sum pass on an error without enlarging it, and each
        adds one in proportion to its result. No result exceeds the model's terms and `shifts` together.
        """
        count = operations + sum(self.dims) + sum(len(tables) + tables[0].size for tables, _ in self.stacks)
        return _ROUNDING * (count + 8) * (self.magnitude + self.log_states + shifts + 1)


def log_model(problem: engine.Problem) -> LogModel:
    """Take logarithms, of the states that count alone. A label's states are numbered anew."""
    states = problem.states
    dims = [len(states[label]) if label in states else dim for label, dim in enumerate(problem.dims)]
    groups: dict[tuple[Scope, bool], list[tuple[Array, Scope]]] = defaultdict(list)
    for array, scope in zip(problem.arrays, problem.scopes, strict=True):
        if not states.keys().isdisjoint(scope):
            array = array[np.ix_(*(states.get(label, range(dims[label])) for label in scope))]
        groups[array.shape, array.dtype == object].append((array, scope))
    stacks = []
    for (shape, _), members in groups.items():
        arrays, scopes = zip(*members, strict=True)
        long = [axis for axis, dim in enumerate(shape) if dim > 1]
        tables = _log(np.concatenate(arrays, axis=None)).reshape(len(arrays), *(shape[axis] for axis in long))
        stacks.append(Stack(tables, np.array(scopes, dtype=np.intp)[:, long]))
    # The 1 is for the rounding of an integer or a fraction to a float, which its logarithm may hide.
    sizes = (np.nan_to_num(np.abs(_rows(tables)), posinf=0).max(axis=1) + 1 for tables, _ in stacks)
    return levelled(stacks, dims, 0.0, 3 * sum(float(size.sum()) for size in sizes))


def levelled(stacks: Iterable[Stack], dims: Sequence[int], constant: float, magnitude: float) -> LogModel:
    """Move each table's largest entry into the constant, and leave out the tables that are then all 0."""
    kept = []
    for tables, scopes in stacks:
        tops = _rows(tables).max(axis=1, keepdims=True)
        if (constant := constant + float(tops.sum())) == -math.inf:
            return LogModel([], dims, constant, magnitude)
        rows = _rows(tables) - tops
        if (varied := rows.any(axis=1)).any():
            kept.append(Stack(rows[varied].reshape(-1, *tables.shape[1:]), scopes[varied]))
    return LogModel(kept, dims, constant, magnitude)


def positions_by_value(keys: Array) -> Iterator[tuple[int, Array]]:
    """Yield each value of an integer array, with the positions at which it stands."""
    order = np.argsort(keys, kind="stable")
    values, starts = np.unique(keys[order], return_index=True)
    return zip(values.tolist(), np.split(order, starts[1:]), strict=False)


def logarithm(entry: Entry) -> float:
    """Return the logarithm of a number of any kind and size, as a float."""
    try:
        return -math.inf if entry == 0 else float(engine.log(entry))
    except TypeError:
        raise EntryError(
            f"bounds need numbers, and the entry {entry} is none; give its symbols values"
        ) from None


def _rows(tables: Array) -> Array:
    return tables.reshape(len(tables), -1)


def _log(entries: Array) -> Array:
    if entries.dtype == object:
        return np.array([logarithm(entry) for entry in entries.flat])
    with np.errstate(divide="ignore"):
        return np.asarray(np.log(entries))

"""Doing less work, exactly: if summing a label out leaves a constant along some axes, those axes go.

This removes the tables of a Bayesian network that cannot matter, and the gates of a circuit. A label is
summed here only if one of its tables holds all labels of the others, so no scope grows. A label that a truth
table leaves one state is fixed. Floats must not be negative, as sums that differ by rounding count as equal.
"""

import math
from collections import Counter, deque
from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tnformal.engine.arithmetic.entries import Entry, as_entries, from_parts, log, to_parts
from tnformal.engine.problem import Array, Problem, Scope
from tnformal.engine.shortcuts.tables import MAX_ENTRIES, Table, Tables, Trimmed

# A label in more tables than these is passed over, so that a hub is not read again and again.
_MAX_HOLDERS, _MAX_HOSTS = 32, 512


class Conditional(NamedTuple):
    """A table whose sum over `label` is the same at all states of its other labels."""

    label: int
    array: Array
    scope: Scope


def simplified(problem: Problem, keep: Collection[int], thorough: bool = False) -> Problem:
    """Return a problem with the same contraction to the labels `keep`. The labels that go get length 1.

    `keep` includes the output and the labels with `states`. Unless `thorough`, only truth tables are merged.
    """
    with np.errstate(all="raise"):
        network = _Network(problem, keep, thorough)
        # Other sums wait, as the tables that they leave could hide a constant.
        postponed = network.sum_out(only_constants=True)
        network.merge_truth_tables()
        network.wake(postponed)
        network.sum_out(only_constants=False)
    return network.as_problem(problem)


def with_choices_joined(problem: Problem, keep: Collection[int]) -> Problem | None:
    """Simplify further, by making one label of those that a truth table leaves few joint states, if any.

    Equal labels become one, and "exactly one of three" a label with three states. That may widen a network.
    """
    factors = zip(problem.arrays, problem.scopes, strict=True)
    if not any(_is_choice(array) and not any(v in keep for v in scope) for array, scope in factors):
        return None
    with np.errstate(all="raise"):
        network = _Network(problem, keep, thorough=True)
        network.merge_truth_tables(join_choices=True)
        network.sum_out(only_constants=False)
    return network.as_problem(problem)


def directed_part(problem: Problem, leeway: float = 0) -> tuple[Problem, list[Conditional]]:
    """Split a reduced problem without output into a core and conditionals, parents before children.

    The product of both is in proportion to that of the problem, and without `leeway` the core has its sum.
    With it, sums may vary: the logarithms of each table's largest over its smallest add up to at most that.
    """
    with np.errstate(all="raise"):
        network = _Network(problem, (), thorough=True)
        network.sum_out(only_constants=True, leeway=leeway)
    conditionals = [Conditional(v, _one_hot(problem.dims[v], i), (v,)) for v, i in network.fixed.items()]
    conditionals += [Conditional(v, table.array, scope) for v, table, scope in reversed(network.summed)]
    return network.as_problem(problem), conditionals


class _Network:
    """Tables with their scopes, and a queue of the labels at which something may be gained."""

    def __init__(self, problem: Problem, keep: Collection[int], thorough: bool) -> None:
        self.fixed: dict[int, int] = {}
        self.summed: list[tuple[int, Table, Scope]] = []
        self._keep, self._thorough, self._dims = frozenset(keep), thorough, list(problem.dims)
        self._make = Tables()
        self._tables: list[Table | None] = []
        self._scopes: list[Scope] = []
        self._holders: list[set[int]] = [set() for _ in problem.dims]
        self._constants: list[Entry] = []
        self._units: list[tuple[int, int]] = []
        # Children tend to be listed after their parents, and go before them.
        self._waiting = deque([v for v in reversed(range(len(self._dims))) if v not in self._keep])
        self._idle = [False] * len(self._dims)  # neither waiting, nor kept, nor gone
        distinct = dict(zip(map(id, problem.arrays), problem.arrays, strict=True))
        made = {key: self._make.of(array) for key, array in distinct.items()}
        for table, scope in zip(map(made.__getitem__, map(id, problem.arrays)), problem.scopes, strict=True):
            self._add(table, scope)
        self._propagate()

    def sum_out(self, only_constants: bool, leeway: float = 0) -> list[int]:
        """Sum out labels until none is left that can be. Return those whose sums were not constant."""
        waiting, dims, idle, postponed = self._waiting, self._dims, self._idle, []
        while waiting:
            if dims[label := waiting.popleft()] == 1:
                continue
            idle[label] = True
            if (merged := self._merged(label)) is None:
                continue
            table, scope = merged
            if (sums := self._make.summed(table, axis := scope.index(label))) is None:
                continue
            if only_constants and sums.axes:
                if not leeway or (spread := _spread(sums.table.array)) > leeway:
                    postponed.append(label)
                    continue
                leeway, sums = leeway - spread, Trimmed(Table(np.ones((), np.int64)), ())
            idle[label], dims[label] = False, 1
            for k in list(self._holders[label]):
                self._remove(k)
            self.summed.append((label, table, scope))
            self._add(sums.table, tuple([scope[k + (k >= axis)] for k in sums.axes]))
            self._propagate()
        return postponed

    def merge_truth_tables(self, join_choices: bool = False) -> None:
        """Multiply each truth table into one that holds all of its labels, or else join its labels."""
        for k, table in enumerate(self._tables):  # this comes to the new tables as well
            if table is None or table.bits is None or self._absorbed(k, table):
                continue
            if join_choices and self._keep.isdisjoint(self._scopes[k]) and _is_choice(table.array):
                self._join(k, table)

    def wake(self, labels: Collection[int]) -> None:
        """Have these labels looked at again."""
        for label in labels:
            if self._idle[label]:
                self._idle[label] = False
                self._waiting.append(label)

    def as_problem(self, source: Problem) -> Problem:
        """Return what is left, with the product of the constants as one array without axes."""
        factors = [(t.array, scope) for t, scope in zip(self._tables, self._scopes, strict=True) if t]
        dims = self._dims
        factors += [(_one_hot(dims[v], state), (v,)) for v, state in self.fixed.items() if v in self._keep]
        if (constant := _product(self._constants)) == 0:
            factors, dims = [], [dim if v in self._keep else 1 for v, dim in enumerate(dims)]
        if constant != 1:
            factors.append((as_entries(constant), ()))
        return source._replace(arrays=[a for a, _ in factors], scopes=[s for _, s in factors], dims=dims)

    def _absorbed(self, k: int, truth: Table) -> bool:
        tables, scopes, holders = self._tables, self._scopes, self._holders
        if len(holders[(scope := scopes[k])[0]]) > _MAX_HOSTS:
            return False
        for host in set.intersection(*map(holders.__getitem__, scope)):
            if host != k and (other := tables[host]) and (other.bits is not None or self._thorough):
                outer = scopes[host]
                if product := self._make.product(other, truth, tuple(map(outer.index, scope))):
                    self._remove(k)
                    self._remove(host)
                    self._add(product, outer)
                    self._propagate()
                    return True
        return False

    def _join(self, k: int, truth: Table) -> None:
        """Let one label of a truth table stand for all, with a state for each entry that is 1."""
        states = dict(zip(self._scopes[k], self._make.solutions(truth), strict=True))
        held = set().union(*map(self._holders.__getitem__, states))
        sizes = [table.array.size for j in held if (table := self._tables[j])]
        if len(sizes) > _MAX_HOSTS or max(sizes) > MAX_ENTRIES:
            return
        joint = self._scopes[k][0]
        for label in states:
            self._dims[label] = len(states[label]) if label == joint else 1
        for j in held:
            if table := self._tables[j]:
                scope = self._scopes[j]
                axes = tuple([axis for axis, label in enumerate(scope) if label in states])
                self._remove(j)
                self._add(
                    self._make.gathered(table, axes, tuple([states[scope[axis]] for axis in axes])),
                    (joint, *[label for label in scope if label not in states]),
                )
        self._propagate()

    def _merged(self, label: int) -> tuple[Table, Scope] | None:
        """Return the product of a label's tables, if one of them has all of its axes."""
        held = self._holders[label]
        if not held:
            return Table(np.ones(self._dims[label], np.int64)), (label,)
        if len(held) > _MAX_HOLDERS:
            return None
        tables, scopes = self._tables, self._scopes
        host, outer = -1, Scope()
        for k in held:
            if len(scopes[k]) > len(outer):
                host, outer = k, scopes[k]
        parts = []
        for k in held:
            if k != host:
                for v in scopes[k]:
                    if v not in outer:
                        return None
                parts.append(k)
        table = tables[host]
        for k in parts:
            part = tables[k]
            if not (table and part) or (None in (table.bits, part.bits) and not self._thorough):
                return None
            table = self._make.product(table, part, tuple(map(outer.index, scopes[k])))
        return (table, outer) if table else None

    def _add(self, table: Table, scope: Scope) -> None:
        if not table.is_trim:
            table, axes, forced = self._make.trimmed(table)
            for axis, state in forced:
                self._units.append((scope[axis], state))
            if len(axes) < len(scope):
                scope = tuple([scope[axis] for axis in axes])
        # Floats past the range of float64 stay apart, as their product could pass that of an entry.
        if not scope and isinstance(constant := table.array.item(), int | float | Fraction):
            self._constants.append(constant)
            return
        k, holders = len(self._tables), self._holders
        self._tables.append(table)
        self._scopes.append(scope)
        for label in scope:
            holders[label].add(k)

    def _remove(self, k: int) -> None:
        self._tables[k], holders, idle = None, self._holders, self._idle
        for label in self._scopes[k]:
            holders[label].remove(k)
            if idle[label]:
                idle[label] = False
                self._waiting.append(label)

    def _propagate(self) -> None:
        """Fix each label that has one state left. If two tables disagree on it, one of them becomes 0."""
        while self._units:
            label, state = self._units.pop()
            if label in self.fixed:
                continue
            self.fixed[label] = state
            if label not in self._keep:
                self._dims[label] = 1
            for k in list(self._holders[label]):
                if table := self._tables[k]:
                    axis = (scope := self._scopes[k]).index(label)
                    self._remove(k)
                    self._add(self._make.sliced(table, axis, state), scope[:axis] + scope[axis + 1 :])


def _is_choice(array: Array) -> bool:
    return array.ndim > 1 and bool(np.count_nonzero(array) <= max(array.ndim, min(array.shape)))


def _spread(sums: Array) -> float:
    return float(log(sums.item(sums.argmax())) - log(sums.item(sums.argmin())))


def _one_hot(length: int, state: int) -> Array:
    return np.asarray(np.arange(length) == state, np.int64)


def _product(constants: list[Entry]) -> Entry:
    """Multiply exact numbers exactly, and floats with their exponents apart."""
    exact = Counter([c for c in constants if isinstance(c, int | Fraction)])
    product = math.prod([constant**count for constant, count in exact.items()])
    if not (floats := [c for c in constants if c != 1 and not isinstance(c, int | Fraction)]):
        return product
    mantissa, exponent = to_parts(product)
    for factor, power in map(to_parts, floats):
        mantissa, carry = math.frexp(mantissa * factor)
        exponent += power + carry
    return from_parts(mantissa, exponent)

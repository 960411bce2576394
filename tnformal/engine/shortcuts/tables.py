"""What simplifying does to single tables. An operation that could overflow or underflow returns None.

A circuit has thousands of tables of a few kinds. So equal truth tables become one object, and each operation
is done once for each object.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from tnformal.engine.arithmetic.entries import Kind, kind_of
from tnformal.engine.planning.bits import as_bits, bit_layout
from tnformal.engine.problem import Array, Scope

ROUNDING = 2.0**-50
"""Float sums count as equal if they differ by at most this share: four units in the last place of 1."""

# Entries of one product, and of all that are made. The rest is left to the plan, which minds the memory.
MAX_ENTRIES, _ROOM = 2**14, 2**19
_FEW_ENTRIES = 48  # up to here Python finds the extremes sooner than numpy


class Table:
    """An array, compared by identity. A truth table holds only 0 and 1, and has them as `bits` too.

    It `is_trim` if it is known that `Tables.trimmed` has nothing to say of it.
    """

    __slots__ = "array", "bits", "is_trim"

    def __init__(self, array: Array, bits: int | None = None) -> None:
        self.array, self.bits, self.is_trim = array, bits, bits is None


class Trimmed(NamedTuple):
    """A table without constant axes, the axes of its source that it has, and those that leave one state."""

    table: Table
    axes: Scope
    forced: Sequence[tuple[int, int]] = ()


class Tables:
    """Makes tables, and remembers what it made of each. Use it under `np.errstate(all="raise")`."""

    def __init__(self) -> None:
        self._room = _ROOM
        self._truths: dict[tuple[Scope, int], Table] = {}
        self._trimmed: dict[Table, Trimmed] = {}
        self._slices: dict[tuple[Table, int, int], Table] = {}
        self._products: dict[tuple[Table, Table, Scope], Table | None] = {}
        self._solutions: dict[Table, tuple[Scope, ...]] = {}
        self._gathered: dict[tuple[Table, Scope, tuple[Scope, ...]], Table] = {}
        self._sums: dict[tuple[Table, int], Trimmed | None] = {}

    def of(self, array: Array) -> Table:
        """Return the table of an array."""
        if array.size > MAX_ENTRIES or array.item(0) not in (0, 1) or array.item(-1) not in (0, 1):
            return Table(array)
        bits = as_bits(array == 1)
        if bits.bit_count() < np.count_nonzero(array):
            return Table(array)
        if (key := (array.shape, bits)) not in self._truths:
            self._truths[key] = Table(array.astype(np.int64, copy=False), bits)
        return self._truths[key]

    def trimmed(self, truth: Table) -> Trimmed:
        """Drop the axes along which a truth table is constant."""
        if (known := self._trimmed.get(truth)) is None:
            known = self._trimmed[truth] = self._trim(truth)
            truth.is_trim = known.table is truth and not known.forced
        return known

    def sliced(self, table: Table, axis: int, state: int) -> Table:
        """Fix the state of an axis."""
        if (key := (table, axis, state)) not in self._slices:
            index: tuple[Any, ...] = (*[slice(None)] * axis, state, ...)
            self._slices[key] = self.of(table.array[index])
        return self._slices[key]

    def solutions(self, truth: Table) -> tuple[Scope, ...]:
        """Return, for each axis of a truth table, its state at each entry that is 1."""
        if truth not in self._solutions:
            self._solutions[truth] = tuple([tuple(states.tolist()) for states in truth.array.nonzero()])
        return self._solutions[truth]

    def gathered(self, table: Table, axes: Scope, states: tuple[Scope, ...]) -> Table:
        """Replace `axes` by a first one, along which each runs through its `states`."""
        if (key := (table, axes, states)) not in self._gathered:
            others = [axis for axis in range(table.array.ndim) if axis not in axes]
            self._gathered[key] = self.of(table.array.transpose(*axes, *others)[tuple(map(list, states))])
        return self._gathered[key]

    def product(self, table: Table, part: Table, axes: Scope) -> Table | None:
        """Multiply `table` by a `part`, whose axes are these of its own."""
        if (key := (table, part, axes)) not in self._products:
            self._products[key] = None
            if table.array.size <= min(MAX_ENTRIES, self._room) and _can_multiply(table, part):
                with suppress(FloatingPointError):
                    self._products[key] = self.of(table.array * _aligned(part.array, axes, table.array.shape))
                    self._room -= table.array.size
        return self._products[key]

    def summed(self, table: Table, axis: int) -> Trimmed | None:
        """Sum along an axis, and drop the axes along which the sums are constant."""
        if (key := (table, axis)) not in self._sums:
            self._sums[key] = None
            if table.array.size <= self._room * table.array.shape[axis] and _can_add(table, axis):
                with suppress(FloatingPointError):
                    sums = np.asarray(np.add.reduce(table.array, axis), table.array.dtype)
                    sums, axes = _without_constant_axes(sums)
                    self._sums[key] = Trimmed(self.of(sums) if axes else Table(sums), axes)
                    self._room -= sums.size - 1
        return self._sums[key]

    def _trim(self, truth: Table) -> Trimmed:
        array, bits = truth.array, truth.bits or 0
        varying, forced = [], []
        for axis, (first, shifts) in enumerate(bit_layout(array.shape)):
            slices = [bits >> shift & first for shift in shifts]
            if slices.count(slices[0]) < len(slices):
                varying.append(axis)
                if slices.count(0) == len(slices) - 1:
                    forced.append((axis, slices.index(max(slices))))
        if len(varying) < array.ndim:
            truth = self.of(array[(*[slice(None) if k in varying else 0 for k in range(array.ndim)], ...)])
        return Trimmed(truth, tuple(varying), forced)


def sums_to_1(array: Array, axis: int) -> bool:
    """Whether the sums along an axis are constant, and that constant is 1."""
    with np.errstate(all="raise"):
        sums = Tables().summed(Table(array), axis)
    return bool(sums and not sums.axes and sums.table.array.item() == 1)


def _aligned(part: Array, axes: Scope, shape: Scope) -> Array:
    ordered = part.transpose(sorted(range(len(axes)), key=axes.__getitem__))
    return ordered.reshape([length if axis in axes else 1 for axis, length in enumerate(shape)])


def _can_multiply(table: Table, part: Table) -> bool:
    if table.bits is not None or part.bits is not None:
        return True
    codes = {table.array.dtype.kind, part.array.dtype.kind}
    if "O" in codes:
        return kind_of([table.array, part.array]) <= Kind.RATIONAL
    return "f" in codes or _largest(table.array) * _largest(part.array) < 2**63


def _can_add(table: Table, axis: int) -> bool:
    array = table.array
    if table.bits is not None or array.dtype.kind == "f":
        return True
    if array.dtype.kind == "O":
        return kind_of([array]) <= Kind.RATIONAL
    return _largest(array) * int(array.shape[axis]) < 2**63


def _without_constant_axes(sums: Array) -> tuple[Array, Scope]:
    """Return the sums on the axes along which they vary, and these axes."""
    slack = ROUNDING if sums.dtype.kind == "f" else 0
    if sums.size <= _FEW_ENTRIES:
        least, most = min(entries := sums.ravel().tolist()), max(entries)
    else:
        least, most = sums.min(), sums.max()
    if least == most or (slack and most - least <= slack * least):
        return np.array(1 if least <= 1 <= most else most, sums.dtype), ()
    # The extremes are carried along, so that dropping many axes errs no more than dropping one.
    lows = highs = sums
    varying, first, stride = [], sums.item(0), sums.size
    for axis, length in enumerate(sums.shape):
        stride //= length
        last = sums.item(stride * (length - 1))
        if first == last or (slack and abs(first - last) <= slack * first):
            low, high = lows.min(axis, keepdims=True), highs.max(axis, keepdims=True)
            if (high - low <= slack * low if slack else high == low).all():
                lows, highs = low, high
                continue
        varying.append(axis)
    return highs.reshape([sums.shape[axis] for axis in varying]), tuple(varying)


def _largest(array: Array) -> int:
    return max(int(array.max()), -int(array.min()))

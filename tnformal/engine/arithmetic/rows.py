"""Floats for a batch. Every array has a last axis of rows, of length 1 if the rows share it.

The note is that of `floats`, with an exponent for each row. With the rows innermost, even the products of
tiny tables run over long stretches of memory.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import TypeAlias

import numpy as np

from tnformal.engine.arithmetic import wide
from tnformal.engine.arithmetic.floats import RANGE, Floats
from tnformal.engine.arithmetic.interface import Value
from tnformal.engine.problem import Array

Note: TypeAlias = tuple[Array | int, int, int] | None

_WORTH_BLAS = 12  # from this many rows, terms and columns, a matrix product for each row beats one loop


class RowFloats:
    """The arithmetic for non-negative floats in a batch."""

    def load(self, arrays: Sequence[Array]) -> list[Value]:
        return Floats().load(arrays)

    def ones(self, length: int) -> Value:
        return np.ones((1, length, 1, 1)), (0, 0, 0)

    def multiply(
        self, left: Array, left_note: Note, right: Array, right_note: Note, measured: bool = False
    ) -> Value:
        if left_note and right_note:
            low, high = (
                left_note[1] + right_note[1],
                left_note[2] + right_note[2] + left.shape[2].bit_length(),
            )
            if low > -RANGE and high < RANGE:
                return _float_product(left, right), (left_note[0] + right_note[0], low, high)
            if not measured:
                return self.multiply(
                    *_centered(left, left_note), *_centered(right, right_note), measured=True
                )
        return _narrow(_product(wide.multiply, widen(left, left_note), widen(right, right_note)))

    def collect(self, values: Sequence[Value]) -> Array:
        sizes = [array.size // array.shape[-1] for array, _ in values]
        mantissas = np.empty((sum(sizes), max(array.shape[-1] for array, _ in values)))
        exponents = np.empty(mantissas.shape, np.int64)
        for (array, note), end, size in zip(values, accumulate(sizes), sizes, strict=True):
            part, flat = slice(end - size, end), array.reshape(size, -1)
            mantissas[part], exponents[part] = (
                (flat, note[0]) if note else (flat["mantissa"], flat["exponent"])
            )
        return wide.pack(mantissas, exponents)

    def add(self, one: Array, other: Array) -> Array:
        return wide.add(one, other)


def _float_product(left: Array, right: Array) -> Array:
    _, height, terms, _ = left.shape
    if terms == 1:
        return left * right
    if right.shape[3] == 1 < left.shape[3]:
        return np.matmul(right[..., 0].mT[:, None], left)  # type: ignore[no-any-return]
    if left.shape[3] == 1 or min(height, terms, right.shape[2]) >= _WORTH_BLAS:
        return _product(np.matmul, left, right)
    return np.einsum("bmkr,bknr->bmnr", left, right)  # type: ignore[no-any-return]


def _product(matmul: Callable[[Array, Array], Array], left: Array, right: Array) -> Array:
    """Fold the rows into the columns where one side is shared, and otherwise into the stack."""
    (stack, height, terms, rows), width = left.shape, right.shape[2]
    if rows == 1:
        return matmul(left[..., 0], right.reshape(stack, terms, -1)).reshape(stack, height, width, -1)
    if right.shape[3] == 1:
        return _product(matmul, right.swapaxes(1, 2), left.swapaxes(1, 2)).swapaxes(1, 2)
    a, b = (
        np.ascontiguousarray(np.moveaxis(side, 3, 0)).reshape(-1, *side.shape[1:3]) for side in (left, right)
    )
    return np.ascontiguousarray(np.moveaxis(matmul(a, b).reshape(rows, stack, height, width), 0, 3))


def _centered(array: Array, note: tuple[Array | int, int, int]) -> Value:
    """Measure each row, and rescale it so that its entries lie evenly around 1."""
    axes = (0, 1, 2)
    high = np.frexp(largest := array.max(axis=axes))[1]
    low = np.frexp(np.where(array > 0, array, largest).min(axis=axes))[1] - 1
    if (high - low).max() > RANGE:
        return array, note
    shift = (low + high) // 2
    exponents = note[0] + shift.astype(np.int64)
    return np.ldexp(array, -shift), (exponents, int((low - shift).min()), int((high - shift).max()))


def widen(array: Array, note: Note) -> Array:
    """Give each entry an exponent of its own."""
    return wide.pack(array, note[0]) if note else array


def _narrow(array: Array) -> Value:
    nonzero, axes = array["mantissa"] != 0, (0, 1, 2)
    high = np.where(nonzero.any(axis=axes), array["exponent"].max(axis=axes), 0)
    low = np.where(nonzero, array["exponent"], high).min(axis=axes) - 1
    if (high - low).max() > RANGE:
        return array, None
    shift = (low + high) // 2
    return wide.scaled(array, shift), (shift, int((low - shift).min()), int((high - shift).max()))

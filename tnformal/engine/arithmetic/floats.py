"""float64 with a separate exponent: as fast as plain floats, and it neither overflows nor underflows.

Each array carries the note `(exponent, low, high)`. It stands for `array * 2**exponent`, and its entries
other than 0 lie between `2**low` and `2**high`. A product's bounds follow from its factors', so an array is
read and rescaled only when they near the range of float64. If it fits at no scale it turns wide, and its
note is None.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import TypeAlias

import numpy as np

from tnformal.engine.arithmetic import wide
from tnformal.engine.arithmetic.interface import CHUNK, Value, matmul
from tnformal.engine.problem import Array

Note: TypeAlias = tuple[int, int, int] | None

RANGE = 1000
_LOOSE = 480  # measuring a small array at half the range spares measuring it again for each product
_CHEAP_TO_MEASURE, _TINY = 4096, 512
_ONE = np.uint64(1)
_CANCELLATION = 106  # bits: a sum of signed products that is not 0 can be this much smaller than each of them


class WideningError(Exception):
    """A large array must turn wide, and the plan leaves no room for that."""


@dataclass(frozen=True)
class Floats:
    """The arithmetic for float entries. Only if it is `roomy` may large arrays turn wide."""

    signed: bool = False
    roomy: bool = True

    def load(self, arrays: Sequence[Array]) -> list[Value]:
        plain = [array if array.dtype.kind != "O" else np.ones(1) for array in arrays]
        starts = [0, *accumulate([array.size for array in plain[:-1]])]
        flat = np.concatenate(plain, axis=None, dtype=np.float64)
        np.abs(flat, out=flat)  # even if not `signed`, as -0.0 has a sign bit
        highs = np.frexp(np.maximum.reduceat(flat, starts))[1]
        lows = np.frexp(_least_positive(flat, starts))[1] - 1
        return [
            (array.astype(np.float64, copy=False), (0, low, high))
            if array.dtype.kind != "O"
            else _narrow(wide.from_entries(array))
            for array, low, high in zip(arrays, lows.tolist(), highs.tolist(), strict=True)
        ]

    def ones(self, length: int) -> Value:
        return np.ones((1, length, 1)), (0, 0, 0)

    def multiply(
        self, left: Array, left_note: Note, right: Array, right_note: Note, measured: bool = False
    ) -> Value:
        if left_note and right_note:
            terms = left.shape[2]
            low = left_note[1] + right_note[1]
            high = left_note[2] + right_note[2] + terms.bit_length()
            if self.signed:
                low -= _CANCELLATION
            if low > -_LOOSE and high < _LOOSE and right.size <= _TINY:  # most steps, so it calls nothing
                return left @ right if terms > 1 else left * right, (left_note[0] + right_note[0], low, high)
            if low > -RANGE and high < RANGE:
                product, exponent = matmul(left, right), left_note[0] + right_note[0]
                if (low < -_LOOSE or high > _LOOSE) and product.size <= _CHEAP_TO_MEASURE:
                    return _centered(product, exponent)
                return product, (exponent, low, high)
            if not measured:
                return self.multiply(
                    *_centered(left, left_note[0]), *_centered(right, right_note[0]), measured=True
                )
        if not self.roomy and max(left.size, right.size, left.size // left.shape[2] * right.shape[2]) > CHUNK:
            raise WideningError
        return _narrow(wide.multiply(_widen(left, left_note), _widen(right, right_note)))

    def collect(self, values: Sequence[Value]) -> Array:
        if all(note for _, note in values):
            exponents = np.array([note[0] for _, note in values]).repeat([array.size for array, _ in values])
            return wide.pack(np.concatenate([array for array, _ in values], axis=None), exponents)
        return np.concatenate([_widen(*value) for value in values], axis=None)

    def add(self, one: Array, other: Array) -> Array:
        return wide.add(one, other)


def _centered(array: Array, exponent: int) -> Value:
    """Measure the true bounds, and rescale so that they lie evenly around 1."""
    smallest, largest = float(array.min()), float(array.max())
    if smallest <= 0:
        largest = max(largest, -smallest)
        if not largest:
            return array, (0, 0, 0)
        smallest = _least_positive(np.abs(array).ravel(), [0]).item()
    low, high = math.frexp(smallest)[1] - 1, math.frexp(largest)[1]
    shift = (low + high) // 2
    if abs(shift) < 32 or high - low > 2 * RANGE:
        return array, (exponent, low, high)
    centered = array * 2.0**-shift if abs(shift) < RANGE else np.ldexp(array, -shift)
    return centered, (exponent + shift, low - shift, high - shift)


def _least_positive(flat: Array, starts: list[int]) -> Array:
    """Return the least entry above 0 of each part, or 0. `flat` has no signs, and is overwritten."""
    # Such floats are ordered like their bits, and subtracting 1 wraps 0 round to the top.
    bits = flat.view(np.uint64)
    bits -= _ONE
    return np.asarray((np.minimum.reduceat(bits, starts) + _ONE).view(np.float64))


def _widen(array: Array, note: Note) -> Array:
    return wide.pack(array, note[0]) if note else array


def _narrow(array: Array) -> Value:
    nonzero = array["mantissa"] != 0
    if not nonzero.any():
        return np.zeros(array.shape), (0, 0, 0)
    high = int(array["exponent"].max())
    low = int(array["exponent"].min(where=nonzero, initial=high)) - 1
    if high - low > 3 * RANGE // 2:
        return array, None
    shift = (low + high) // 2
    return wide.scaled(array, shift), (shift, low - shift, high - shift)

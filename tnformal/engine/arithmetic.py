"""The arithmetic is a parameter of a contraction. This module has its interface and the simple cases."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

import numpy as np

from tnformal.engine.entries import Array

Value: TypeAlias = tuple[Array, Any]
"""An array, and a note on its magnitude that only its arithmetic reads."""

CHUNK = 1 << 18
"""Entries in a temporary that is built piece by piece."""


class Arithmetic(Protocol):
    """Numbers with a product and a sum, held in arrays that numpy can transpose and reshape."""

    def load(self, arrays: Sequence[Array]) -> list[Value]:
        """Convert entries to this arithmetic."""

    def ones(self, length: int) -> Value:
        """Return a stack of one column of ones."""

    def multiply(self, left: Array, left_note: Any, right: Array, right_note: Any) -> Value:
        """Multiply stacks of matrices."""

    def collect(self, values: Sequence[Value]) -> Array:
        """Join values in one flat array that needs no note."""

    def add(self, one: Array, other: Array) -> Array:
        """Add two collected arrays."""


def matmul(left: Array, right: Array) -> Array:
    """Multiply stacks of matrices."""
    _, rows, terms = left.shape
    if terms == 1:
        return left * right
    if rows == 1 == right.shape[2] and left.size > 4096 and left.dtype != object:
        # Long inner products, often of strided views: einsum follows the memory, where BLAS would jump.
        return np.einsum("bmk,bkn->bmn", left, right)  # type: ignore[no-any-return]
    return left @ right


@dataclass(frozen=True)
class Plain:
    """numpy's own arithmetic: on Python objects, or on floats that are known to hold integers exactly."""

    dtype: type

    def load(self, arrays: Sequence[Array]) -> list[Value]:
        return [(array.astype(self.dtype, copy=False), None) for array in arrays]

    def ones(self, length: int) -> Value:
        return np.ones((1, length, 1), self.dtype), None

    def multiply(self, left: Array, left_note: None, right: Array, right_note: None) -> Value:
        return matmul(left, right), None

    def collect(self, values: Sequence[Value]) -> Array:
        return np.concatenate([array for array, _ in values], axis=None)

    def add(self, one: Array, other: Array) -> Array:
        return one + other


@dataclass(frozen=True)
class Maximum(Plain):
    """The maximum in place of the sum. `times` multiplies exact entries, or adds logarithms."""

    times: np.ufunc

    def multiply(self, left: Array, left_note: None, right: Array, right_note: None) -> Value:
        best = self.times(left[:, :, :1], right[:, :1, :])
        stride = max(1, CHUNK // best.size)
        for start in range(1, left.shape[2], stride):
            terms = self.times(
                left[:, :, start : start + stride, None], right[:, None, start : start + stride, :]
            )
            np.maximum(best, terms.max(axis=2) if stride > 1 else terms[:, :, 0], out=best)
        return best, None

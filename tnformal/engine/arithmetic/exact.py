"""Arithmetic that never rounds."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tnformal.engine.arithmetic.interface import Value, matmul
from tnformal.engine.problem import Array


@dataclass(frozen=True)
class Plain:
    """numpy's own arithmetic: on Python objects, or on floats that are known to hold integers exactly."""

    dtype: type

    def load(self, arrays: Sequence[Array]) -> list[Value]:
        return [(array.astype(self.dtype, copy=False), None) for array in arrays]

    def ones(self, length: int) -> Value:
        return np.ones((1, length, 1), self.dtype), None

    def multiply(self, left: Array, left_note: None, right: Array, right_note: None) -> Value:
        if self.dtype is not object:
            return matmul(left, right), None
        with np.errstate(over="ignore"):  # SymPy hashes a large float by way of float64, and numpy notices
            return matmul(left, right), None

    def collect(self, values: Sequence[Value]) -> Array:
        return np.concatenate([array for array, _ in values], axis=None)

    def add(self, one: Array, other: Array) -> Array:
        with np.errstate(over="ignore"):
            return one + other

"""Max-product arithmetic, which finds the most probable state."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tnformal.engine.arithmetic import wide
from tnformal.engine.arithmetic.exact import Plain
from tnformal.engine.arithmetic.interface import CHUNK, Value
from tnformal.engine.problem import Array

_OBJECT_CHUNK = 1024  # each of these entries is a Python number of its own


@dataclass(frozen=True)
class Maximum(Plain):
    """The maximum in place of the sum. `times` multiplies exact entries, or adds logarithms."""

    times: Callable[[Array, Array], Array]

    def rank(self, best: Array) -> Any:
        """Return what the one entry of `best` is compared by, or None if it stands for 0."""
        return best.item() or None

    def multiply(self, left: Array, left_note: None, right: Array, right_note: None) -> Value:
        best = self.times(left[:, :, :1], right[:, :1, :])
        stride = max(1, (_OBJECT_CHUNK if best.dtype == object else CHUNK) // best.size)
        for start in range(1, left.shape[2], stride):
            terms = self.times(
                left[:, :, start : start + stride, None], right[:, None, start : start + stride, :]
            )
            np.maximum(best, terms.max(axis=2) if stride > 1 else terms[:, :, 0], out=best)
        return best, None


class MaximumOfLogarithms(Maximum):
    """Takes the logarithms slice by slice, as those of all the arrays may not fit in memory."""

    def load(self, arrays: Sequence[Array]) -> list[Value]:
        return [(wide.logarithms(array), None) for array in arrays]

    def rank(self, best: Array) -> Any:
        value = best.item()
        return None if value.real == -np.inf else (value.real, value.imag)


class MaximumOfSplitLogarithms(MaximumOfLogarithms):
    """Keeps the whole part of a binary logarithm apart from its fraction, so a huge one swallows no digits.

    They are the real and the imaginary part of a complex number, which numpy compares in this order.
    """

    def load(self, arrays: Sequence[Array]) -> list[Value]:
        return [(_split_logarithms(wide.from_entries(array)), None) for array in arrays]


def add_split(one: Array, other: Array) -> Array:
    """Add split logarithms, and carry so that each fraction stays in [0, 1)."""
    total: Array = one + other
    carry = total.imag >= 1
    total.real += carry
    total.imag -= carry
    return total


def _split_logarithms(entries: Array) -> Array:
    positive = entries["mantissa"] > 0
    split = np.empty(entries.shape, np.complex128)
    split.real = np.where(positive, entries["exponent"] - 1, -np.inf)
    split.imag = np.log2(np.where(positive, 2 * entries["mantissa"], 1))
    return split

"""Max-product arithmetic, which finds the most probable state."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tnformal.engine.arithmetic import wide
from tnformal.engine.arithmetic.exact import Plain
from tnformal.engine.arithmetic.interface import CHUNK, Value
from tnformal.engine.problem import Array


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


class MaximumOfLogarithms(Maximum):
    """Takes the logarithms slice by slice, as those of all the arrays may not fit in memory."""

    def load(self, arrays: Sequence[Array]) -> list[Value]:
        return [(wide.logarithms(array), None) for array in arrays]

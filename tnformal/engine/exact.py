"""Exact results for integers and fractions."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from tnformal.engine.arithmetic import Arithmetic, Plain
from tnformal.engine.entries import Array, as_entries
from tnformal.engine.planning import Plan

Run = Callable[[Sequence[Array], Arithmetic], Array]
"""Carries out a plan on these arrays in this arithmetic, and returns the collected results."""


def run_rational(run: Run, arrays: Sequence[Array], plan: Plan) -> Array:
    """Clear each array's denominators, compute in integers, and divide once at the end."""
    cleared, denominator = [], 1
    for array in arrays:
        if array.dtype == object:
            entries = array.ravel().tolist()
            common = math.lcm(*[entry.denominator for entry in entries])
            array = as_entries(
                [entry.numerator * (common // entry.denominator) for entry in entries]
            ).reshape(array.shape)
            denominator *= common
        cleared.append(array)
    return as_entries([Fraction(entry, denominator) for entry in run_integer(run, cleared, plan).tolist()])


def run_integer(run: Run, arrays: Sequence[Array], plan: Plan) -> Array:
    """Compute in floats where every sum stays below 2^53, and otherwise in Python's integers."""
    bits = sum([math.log2(dim) for dim in plan.layout.dims])
    for array in arrays:
        if bits >= 53:
            break
        bits += math.log2(max(int(array.max()), -int(array.min()), 1))
    if bits < 53:
        return run(arrays, Plain(np.float64)).astype(np.int64)
    return as_entries(run(arrays, Plain(object)))

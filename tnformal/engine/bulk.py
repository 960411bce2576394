"""Running the small products of a plan a level at a time, on entries that are not negative.

The levels compute in plain float64. Where a float would leave its range, or an integer be rounded, they give
None, and the plan runs step by step instead.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tnformal.engine.arithmetic import wide
from tnformal.engine.arithmetic.entries import Kind
from tnformal.engine.arithmetic.floats import RANGE
from tnformal.engine.planning.levels import Levels, Terms, levels_of
from tnformal.engine.planning.plan import Plan
from tnformal.engine.problem import Array

_CEILINGS = {Kind.INTEGER: 2.0**53, Kind.FLOAT: np.inf}


@dataclass(frozen=True)
class Bulk:
    """The levels, their buffer after the forward pass, and the arrays that their top contracts."""

    levels: Levels
    values: Array
    top_arrays: list[Array]


def run_in_bulk(plan: Plan, arrays: Sequence[Array], kind: Kind) -> Bulk | None:
    """Run the levels of a plan, if it has any."""
    if kind not in _CEILINGS or not (levels := levels_of(plan)):
        return None
    if (leaves := np.concatenate([arrays[k] for k in levels.leaves], axis=None)).dtype == object:
        return None
    values = np.zeros(levels.entries)
    values[: leaves.size] = leaves
    if not (leaves.min() >= 0 and _add_products(values, values, levels.upward, _CEILINGS[kind])):
        return None
    flat = values[levels.roots.entries].astype(np.int64 if kind is Kind.INTEGER else np.float64, copy=False)
    spans = zip(pairwise(levels.roots.ends), levels.roots.shapes, strict=True)
    roots = [flat[start:end].reshape(shape) for (start, end), shape in spans]
    return Bulk(levels, values, roots + [arrays[k] for k in levels.others])


def masses_in_bulk(bulk: Bulk, slopes: Array, total: Array) -> Array | None:
    """Return the masses of the labels that the levels sum, from the derivatives by the roots; all wide."""
    levels, values, scale = bulk.levels, bulk.values, total["exponent"]
    derivatives, exponents = np.zeros(levels.entries), slopes["exponent"] - scale
    if np.abs(exponents).max(where=slopes["mantissa"] != 0, initial=0) > RANGE:
        return None
    derivatives[levels.roots.entries] = wide.scaled(slopes, scale)
    if not _add_products(derivatives, values, levels.downward, np.inf):
        return None
    _, states, entries = levels.readings
    with np.errstate(under="ignore"):  # these are shares of the total, which float64 rounds in any case
        return wide.pack(np.bincount(states, (derivatives * values)[entries]), scale)


def _add_products(buffer: Array, values: Array, levels: Iterable[Terms], ceiling: float) -> bool:
    """Add up terms with one factor in `buffer` and one in `values`. Return whether all stayed in range."""
    try:
        with np.errstate(all="raise"):
            for sums, firsts, seconds in levels:
                np.add.at(buffer, sums, buffer[firsts] * values[seconds])
    except FloatingPointError:
        return False
    return bool(buffer.max() < ceiling)

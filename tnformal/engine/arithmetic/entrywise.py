"""Sums and quotients of arrays, entry by entry, in the arithmetic that their entries choose."""

import numpy as np

from tnformal.engine.arithmetic import wide
from tnformal.engine.arithmetic.entries import Entry, Kind, as_entries, divide, is_zero, kind_of
from tnformal.engine.problem import Array


def add(one: Array, other: Array) -> Array:
    """Add two arrays of the same shape."""
    if kind_of([one, other]) is Kind.FLOAT:
        total = wide.add(wide.from_entries(one.ravel()), wide.from_entries(other.ravel()))
        return wide.to_entries(total).reshape(one.shape)
    return as_entries(one.astype(object) + other.astype(object))


def divide_all(flat: Array, divisor: Entry) -> Array:
    """Divide a flat array by a number that is not 0."""
    return as_entries([divide(entry, divisor) for entry in flat.tolist()])


def normalize_columns(matrix: Array) -> Array:
    """Scale each column to sum 1, and make one of sum 0 uniform."""
    rows = len(matrix)
    if kind_of([matrix]) is Kind.FLOAT:
        shares = wide.relative(wide.from_entries(matrix), axis=0)
        totals = shares.sum(axis=0)
        normalized = np.full(matrix.shape, 1 / rows)
        np.divide(shares, totals, out=normalized, where=totals != 0)
        return normalized
    columns = []
    for column in matrix.T.tolist():
        total = sum(column)
        columns.append(
            [divide(1, rows)] * rows if is_zero(total) else [divide(entry, total) for entry in column]
        )
    return as_entries(columns).T

"""Sums and quotients of arrays, entry by entry, in the arithmetic that their entries choose."""

import numpy as np

from tnformal.engine.arithmetic import wide
from tnformal.engine.arithmetic.entries import Entry, Kind, as_entries, divide, is_zero, kind_of
from tnformal.engine.arithmetic.exact import Plain
from tnformal.engine.arithmetic.mixtures import safe_beside_symbols
from tnformal.engine.problem import Array

_CANCELLED = 2.0**-10  # a sum this far below its terms has lost three digits


def add(one: Array, other: Array) -> Array:
    """Add two arrays of the same shape."""
    if kind_of([one, other]) is Kind.FLOAT:
        total = wide.add(wide.from_entries(one.ravel()), wide.from_entries(other.ravel()))
        return wide.to_entries(total).reshape(one.shape)
    one, other = safe_beside_symbols([one, other], [2])
    return as_entries(Plain(object).add(one.astype(object), other.astype(object)))


def divide_all(flat: Array, divisor: Entry) -> Array:
    """Divide a flat array by a number that is not 0."""
    return as_entries([divide(entry, divisor) for entry in flat.tolist()])


def normalize_columns(matrix: Array) -> Array:
    """Scale each column to sum 1, and make one of sum 0 uniform."""
    rows = len(matrix)
    if kind_of([matrix]) is Kind.FLOAT:
        return _normalize_floats(wide.from_entries(matrix))
    [matrix] = safe_beside_symbols([matrix], [rows])
    columns = []
    for column in matrix.T.tolist():
        total = sum(column)
        columns.append(
            [divide(1, rows)] * rows if is_zero(total) else [divide(entry, total) for entry in column]
        )
    return as_entries(columns).T


def _normalize_floats(matrix: Array) -> Array:
    shares = wide.relative(matrix, axis=0)
    totals = shares.sum(axis=0)
    normalized = np.full(matrix.shape, 1 / len(matrix))
    sound = totals != 0 if shares.min() >= 0 else abs(totals) > _CANCELLED * abs(shares).sum(axis=0)
    np.divide(shares, totals, out=normalized, where=sound)
    if sound.all():
        return normalized
    for index in np.flatnonzero(~sound & shares.any(axis=0)):
        column = matrix[:, index]
        mantissa, exponent = wide.exact_sum(column)
        if mantissa:
            quotients = wide.to_entries(
                wide.pack(column["mantissa"] / mantissa, column["exponent"] - exponent)
            )
            normalized = normalized.astype(np.result_type(normalized, quotients), copy=False)
            normalized[:, index] = quotients
    return normalized

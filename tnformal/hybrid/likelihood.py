"""The loss that Algorithm 4 lowers. It depends on the data only through how often each formula holds."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from tnformal.engine import Array, Entry, as_entries, plain_number
from tnformal.errors import DimensionError, EntryError, InputError, warn
from tnformal.foundations import Tensor
from tnformal.hybrid.hybrid_logic_network import HybridModel, as_hybrid_network
from tnformal.hybrid.parameters import one_number_each
from tnformal.logical import holds
from tnformal.logical.syntax.formula import Formula, Formulas, as_formulas


def empirical_means(
    formulas: Formulas, columns: Mapping[str, Any], *, counts: Any = None
) -> tuple[Fraction, ...]:
    """Return the share of the rows in which each formula holds, exactly, so that none is rounded off 0 or 1.

    `columns` has a column of 0 and 1 for each atom. `counts` says how often each row was seen.

    >>> empirical_means(["a or b", "a"], {"a": [1, 0], "b": [0, 1]}, counts=[3, 1])
    (Fraction(1, 1), Fraction(3, 4))
    """
    columns, counts = _aligned(columns, counts)
    seen = _row_counts(columns, counts)
    if not (total := sum(seen.tolist())):
        raise InputError("the data has no rows, so it has no means")
    means = []
    for formula in as_formulas(formulas):
        truth = np.asarray(holds(formula, columns))
        if truth.ndim > 1:
            raise DimensionError(f"the columns of {formula.label} must be flat, not of shape {truth.shape}")
        means.append(Fraction(sum((seen * truth).tolist()), total))
    return tuple(means)


def loss(model: HybridModel, means: Iterable[Entry]) -> Entry:
    """Return the mean negative log likelihood of data with these means, in nats.

    It is ln Z minus the product of means and weights, and infinite if a row breaks a hard rule (erratum A2).

    >>> from tnformal import HybridLogicNetwork
    >>> loss(HybridLogicNetwork("a"), [0.5]) == math.log(2)
    True
    """
    model = as_hybrid_network(model)
    rates = checked_means(model.formulas, means)
    if any(rates[position] != value for position, value in model.hard.items()):
        return math.inf
    log_partition = model.markov_network.log_partition()
    if log_partition == -math.inf:
        return math.inf  # hard rules that contradict each other are broken by every row
    return log_partition - sum(rate * weight for rate, weight in zip(rates, model.weights, strict=True))


def checked_means(formulas: tuple[Formula, ...], means: Iterable[Entry]) -> tuple[Entry, ...]:
    """Return a mean for each formula, and refuse one that is no probability."""
    rates = one_number_each(formulas, means, "mean")
    for formula, rate in zip(formulas, rates, strict=True):
        if not Tensor([1 - rate, rate], "Y").is_nonnegative:
            raise EntryError(f"the mean of {formula.label} is {rate}; it must lie between 0 and 1")
    return rates


def numeric_means(formulas: tuple[Formula, ...], means: Iterable[Entry]) -> tuple[Entry, ...]:
    """Return `checked_means`, and refuse one with a symbol in it."""
    rates = checked_means(formulas, means)
    for formula, rate in zip(formulas, rates, strict=True):
        if getattr(rate, "free_symbols", None):
            raise EntryError(f"the mean of {formula.label} must be a number here, not {rate}")
    return rates


def _aligned(columns: Mapping[str, Any], counts: Any) -> tuple[dict[str, Any], Any]:
    """Pair the rows of series of pandas by their index, as pandas would."""
    if not hasattr(columns, "items"):
        raise InputError(f"expected a mapping from atoms to columns, not a {type(columns).__name__}")
    index = next((column.index for _, column in columns.items() if hasattr(column, "reindex")), None)

    def align(values: Any, what: str) -> Any:
        if index is None or not hasattr(values, "reindex") or len(values) != len(index):
            return values
        if values.index.equals(index):
            return values
        if values.index.is_unique and index.is_unique and index.isin(values.index).all():
            return values.reindex(index)
        warn(
            f"{what} has another index than the rest of the data, so it is paired with the rows by position; "
            "give both the same index, or pass `.to_numpy()` if the order is right"
        )
        return values

    aligned = {name: align(column, f"the column {name!r}") for name, column in columns.items()}
    return aligned, align(counts, "`counts`")


def _row_counts(columns: Mapping[str, Any], counts: Any) -> Array:
    lengths = {}
    for name, column in columns.items():
        try:
            lengths[name] = len(column)
        except TypeError:
            raise InputError(f"the column {name!r} must be a list of 0 and 1, not {column!r}") from None
    rows = max(lengths.values(), default=0)
    for name, length in lengths.items():
        if length != rows:
            raise DimensionError(f"the column {name!r} has {length} rows, and another has {rows}")
    if counts is None or not rows:
        return np.ones(rows, dtype=np.int64)
    seen = as_entries(counts)
    if seen.shape != (rows,):
        raise DimensionError(f"expected a count for each of {rows} rows, but got the shape {seen.shape}")
    for row, count in enumerate(map(plain_number, seen.tolist())):
        if count < 0 or count != int(count):
            raise EntryError(f"the count of row {row} must be a non-negative integer, not {count!r}")
    return as_entries(list(map(int, seen)))

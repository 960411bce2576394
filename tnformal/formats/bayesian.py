"""When a network is a Bayesian network, which is all that BIF and the BAYES form of UAI can hold."""

import graphlib
import itertools
from collections.abc import Iterable, Mapping

import numpy as np

from tnformal.engine import Array
from tnformal.errors import HypothesisError, warn
from tnformal.foundations import Tensor, TensorNetwork

ROW_TOLERANCE = 1e-5
"""How far from 1 a row may sum. Published networks, with their rounded entries, miss it by up to 1e-6."""

_MAX_ROUNDING = 0.05  # else a long enough row of zeros would pass
_NOISE = 1e-9


def conditional_tables(network: TensorNetwork) -> dict[str, Tensor]:
    """Return the table of each variable, with the axes (parents..., child), or raise `HypothesisError`.

    The child of a tensor is its output. Without one, it is the last variable, over which it must sum to 1.
    """
    tables: dict[str, Tensor] = {}
    for key, tensor in network.items():
        children = tensor.outputs or tensor.names[-1:]
        if len(children) != 1 or not (tensor.outputs or sums_to_one(tensor)):
            raise HypothesisError(
                f"factor {key!r}, on {list(tensor.names)}, neither has one output "
                "nor sums to 1 over its last variable"
            )
        if (child := children[0]) in tables:
            raise HypothesisError(f"variable {child!r} is the child in two factors")
        tables[child] = tensor.transpose([*(name for name in tensor.names if name != child), child])
    for name in network.variables:
        if name not in tables:
            raise HypothesisError(f"variable {name!r} is the child in no factor")
    if (looped := on_a_cycle({name: table.names[:-1] for name, table in tables.items()})) is not None:
        raise HypothesisError(f"variable {looped!r} is its own ancestor")
    return tables


def sums_to_one(tensor: Tensor) -> bool:
    """Whether `tensor` is a distribution of its last variable for each state of the others."""
    try:
        with np.errstate(over="ignore"):
            return bool(np.all(abs(tensor.values.astype(float).sum(axis=-1) - 1) <= ROW_TOLERANCE))
    except (OverflowError, TypeError):  # a huge integer, or a symbol
        return False


def warn_of_row_sums(tables: Iterable[Tensor], source: str, advice: str) -> None:
    """Warn once if any rows, which run along a table's last variable, are no distributions."""
    doubtful = [(table, rows) for table in tables if table.names and (rows := stray_rows(table.values))]
    if not doubtful:
        return
    table, (row, *_) = doubtful[0]
    *parents, child = table.variables
    index = np.unravel_index(row, table.values.shape[:-1])
    given = ", ".join(f"{v.name}={v.states[k]}" for v, k in zip(parents, index, strict=True))
    others = sum(len(rows) for _, rows in doubtful) - 1
    warn(
        f"{source}: the row of variable {child.name!r}{given and ' given '}{given} sums to "
        f"{sum(table.values[index].astype(float).tolist()):.6g}, not 1"
        f"{f', and {others:,} more of the rows miss 1' if others else ''}; {advice}"
    )


def stray_rows(values: Array) -> list[int]:
    """Return the positions of the rows that miss 1 by more than the rounding of their entries explains.

    >>> stray_rows(np.array([[0.33, 0.33, 0.33], [0.8, 0.1, 0.01], [0.5, 0.25, 0.25]]))
    [1]
    """
    with np.errstate(all="ignore"):
        try:
            rows = values.astype(float, copy=False).reshape(-1, values.shape[-1])
        except (OverflowError, TypeError):  # a huge integer, or a symbol
            return []
        (off,) = (abs(rows.sum(axis=1) - 1) > ROW_TOLERANCE).nonzero()
        stray: list[int] = off[~_merely_rounded(rows[off])].tolist() if off.size else []
    return stray


def _merely_rounded(rows: Array) -> Array:
    """Whether each row may be a distribution, rounded to two or more places or significant digits."""
    excess = rows.sum(axis=1) - 1
    magnitudes = np.minimum(10 ** np.floor(np.log10(rows) + 1), 1)
    rounded = np.zeros(len(rows), dtype=bool)
    for digits, scales in itertools.product(range(2, 9), [np.ones_like(rows), magnitudes]):
        units = scales / 10**digits
        steps = np.where(rows > 0, rows / units, 0)
        slack = np.minimum(units.sum(axis=1) / 2, _MAX_ROUNDING)
        # Ties round up, so a row may gain all of the slack, but not lose it.
        within = abs(excess - _NOISE) <= slack
        rounded |= within & (abs(steps - steps.round()) < 1e-6).all(axis=1)
    return rounded


def on_a_cycle(parents: Mapping[str, Iterable[str]]) -> str | None:
    """Return a variable that is its own ancestor, if there is one.

    >>> on_a_cycle({"a": ["b"], "b": ["a"]}), on_a_cycle({"a": ["b"], "b": []})
    ('a', None)
    """
    try:
        graphlib.TopologicalSorter(parents).prepare()
    except graphlib.CycleError as error:
        return str(error.args[1][0])
    return None

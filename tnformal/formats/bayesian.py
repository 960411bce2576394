"""When a network is a Bayesian network, which is all that BIF and the BAYES form of UAI can hold."""

import graphlib
from collections.abc import Iterable, Mapping

import numpy as np

from tnformal.errors import HypothesisError
from tnformal.foundations import Tensor, TensorNetwork

ROW_TOLERANCE = 1e-5
"""How far from 1 a row may sum. Published networks, with their rounded entries, miss it by up to 1e-6."""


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

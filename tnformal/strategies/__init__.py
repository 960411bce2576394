"""Hypothesis strategies for the paper's objects, each valid by construction. Needs the extra `strategies`."""

from tnformal.strategies.foundations import (
    hypergraphs,
    networks,
    schedules,
    statistics,
    tensors,
    variable_lists,
)
from tnformal.strategies.neural import decomposition_hypergraphs, neurons
from tnformal.strategies.trees import tree_networks

__all__ = [
    "decomposition_hypergraphs",
    "hypergraphs",
    "networks",
    "neurons",
    "schedules",
    "statistics",
    "tensors",
    "tree_networks",
    "variable_lists",
]

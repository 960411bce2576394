"""Hypothesis strategies for the paper's objects, each valid by construction. Needs the extra `strategies`."""

from tnformal.strategies.foundations import (
    hypergraphs,
    networks,
    schedules,
    statistics,
    tensors,
    variable_lists,
)
from tnformal.strategies.hybrid import datasets, hybrid_logic_networks, learning_problems
from tnformal.strategies.logical import entailment_questions, formulas, knowledge_bases
from tnformal.strategies.neural import decomposition_hypergraphs, neurons
from tnformal.strategies.probabilistic import (
    clique_capturing_hypergraphs,
    distributions,
    exponential_families,
    independence_queries,
    markov_networks,
    parametric_models,
)
from tnformal.strategies.propagation import constraint_networks
from tnformal.strategies.trees import tree_networks

__all__ = [
    "clique_capturing_hypergraphs",
    "constraint_networks",
    "datasets",
    "decomposition_hypergraphs",
    "distributions",
    "entailment_questions",
    "exponential_families",
    "formulas",
    "hybrid_logic_networks",
    "hypergraphs",
    "independence_queries",
    "knowledge_bases",
    "learning_problems",
    "markov_networks",
    "networks",
    "neurons",
    "parametric_models",
    "schedules",
    "statistics",
    "tensors",
    "tree_networks",
    "variable_lists",
]

"""Section 4: functions decomposed into neurons, their networks, and their evaluation by messages."""

from tnformal.neural.composition import compose
from tnformal.neural.decomposition_hypergraph import DecompositionHypergraph, Neuron
from tnformal.neural.directed_propagation import directed_propagation
from tnformal.neural.evaluation import evaluate, evaluation_network
from tnformal.neural.function_network import function_network
from tnformal.neural.integer_sum import adder

__all__ = [
    "DecompositionHypergraph",
    "Neuron",
    "adder",
    "compose",
    "directed_propagation",
    "evaluate",
    "evaluation_network",
    "function_network",
]

"""Theorem 4: the basis encodings of the neurons contract to that of the composition function."""

from collections.abc import Hashable

from tnformal.engine import Array
from tnformal.foundations.arguments import require
from tnformal.foundations.basis_encoding import basis_encoding
from tnformal.foundations.network import TensorNetwork
from tnformal.foundations.tensor import trusted_tensor
from tnformal.foundations.variable import names_of
from tnformal.neural.decomposition_hypergraph import DecompositionHypergraph


def function_network(graph: DecompositionHypergraph) -> TensorNetwork:
    """Return the network with the basis encoding of each neuron, a directed tensor, under that neuron's key.

    Neurons with the same function object on the same states are tabulated once and share their entries.

    >>> from tnformal import Variable, contract
    >>> from tnformal.neural import Neuron
    >>> x, h, y = map(Variable, "XHY")
    >>> graph = DecompositionHypergraph([Neuron(lambda x: 1 - x, [x], h), Neuron(max, [x, h], y)])
    >>> contract(function_network(graph), graph.outputs + graph.inputs)
    Tensor([[0, 0], [1, 1]], ['Y', 'X'])
    """
    require(graph, DecompositionHypergraph, "a DecompositionHypergraph")
    tables: dict[Hashable, Array] = {}
    cores = {}
    for key, neuron in graph.neurons.items():
        axes = neuron.outputs + neuron.inputs
        kind = id(neuron.function), neuron.returns_tuple, len(neuron.inputs), *(axis.states for axis in axes)
        if kind not in tables:
            tables[kind] = basis_encoding(neuron, neuron.inputs, neuron.outputs).values
        cores[key] = trusted_tensor(tables[kind], axes, names_of(neuron.outputs))
    return TensorNetwork(cores)

"""Theorem 5: with one-hot inputs, each message of Algorithm 2 is the one-hot encoding of the node values."""

from collections.abc import Mapping

import numpy as np

from tnformal.foundations.contraction import contract
from tnformal.foundations.messages import deliver
from tnformal.foundations.network import TensorNetwork
from tnformal.foundations.one_hot import one_hot
from tnformal.foundations.tensor import Tensor
from tnformal.foundations.variable import HelperName, State, names_of
from tnformal.neural.decomposition_hypergraph import DecompositionHypergraph, input_state
from tnformal.neural.directed_propagation import directed_propagation
from tnformal.neural.function_network import function_network


def evaluation_network(graph: DecompositionHypergraph, state: Mapping[str, State]) -> TensorNetwork:
    """Return the network of Theorem 4, after one edge for each input with the one-hot encoding of its state.

    The key of such an edge reads as the input's name, yet cannot clash with the key of a neuron.
    """
    given = {
        HelperName(name, ("input", name)): one_hot({graph.nodes[name]: label})
        for name, label in input_state(graph, state).items()
    }
    return TensorNetwork({**given, **function_network(graph)})


def evaluate(graph: DecompositionHypergraph, state: Mapping[str, State]) -> dict[str, State]:
    """Compute `graph(state)` by local contractions alone.

    >>> from tnformal import Variable
    >>> from tnformal.neural import Neuron
    >>> x, h, y = map(Variable, "XHY")
    >>> graph = DecompositionHypergraph([Neuron(lambda x: 1 - x, [x], h), Neuron(min, [x, h], y)])
    >>> evaluate(graph, {"X": 1})
    {'Y': 0}
    """
    network = evaluation_network(graph, state)
    inboxes = deliver(network, directed_propagation(network))
    result = dict.fromkeys(names_of(graph.outputs))
    for key, neuron in graph.neurons.items():
        if wanted := [node for node in neuron.outputs if node.name in result]:
            result |= _hot_state(contract([network[key], *inboxes[key].values()], wanted))
    return result


def _hot_state(encoding: Tensor) -> dict[str, State]:
    index = np.unravel_index(encoding.values.argmax(), encoding.values.shape)
    return {node.name: node.states[i] for node, i in zip(encoding.variables, index, strict=True)}

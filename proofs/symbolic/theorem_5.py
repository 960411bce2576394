"""Theorem 5: with one-hot inputs, each message of Algorithm 2 is the one-hot encoding of the node values."""

import itertools
from collections import Counter
from collections.abc import Iterator

from proofs.symbolic.circuits import circuits
from proofs.symbolic.claims import require, require_equal
from proofs.symbolic.tables import indices
from tnformal.foundations import one_hot
from tnformal.neural import DecompositionHypergraph, directed_propagation, evaluation_network

KINDS = CIRCUITS, RUNS = "hypergraphs with their functions", "inputs"


def sweep(nodes: int, reads: int) -> Iterator[str]:
    for neurons in circuits(nodes, reads):
        graph = DecompositionHypergraph(neurons)
        for bits in indices(graph.inputs):
            state = {node.name: bit for node, bit in zip(graph.inputs, bits, strict=True)}
            network, values = evaluation_network(graph, state), graph.node_values(state)
            messages, case = list(directed_propagation(network)), (neurons, state)
            pairs = itertools.permutations(network, 2)
            arrows = [(a, b) for a, b in pairs if set(network[a].outputs) & set(network[b].names)]
            sent = Counter((message.sender, message.receiver) for message in messages)
            require(sent == Counter(arrows), "each direction is sent once", case)
            for message in messages:
                overlap = [n for n in network[message.sender].names if n in network[message.receiver].names]
                expected = one_hot({graph.nodes[name]: values[name] for name in overlap})
                require_equal(message.tensor, expected, "a message encodes the node values", case)
            yield RUNS
        yield CIRCUITS

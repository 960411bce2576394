"""Theorem 4: the encodings of a decomposition hypergraph's edges contract to that of its function."""

from collections.abc import Iterator
from functools import partial

from proofs.symbolic.circuits import circuits
from proofs.symbolic.claims import require_equal
from tnformal import contract
from tnformal.foundations import basis_encoding
from tnformal.foundations.variable import State
from tnformal.neural import DecompositionHypergraph, function_network

KINDS = (CIRCUITS,) = ("hypergraphs with their functions",)


def sweep(nodes: int, reads: int) -> Iterator[str]:
    for neurons in circuits(nodes, reads):
        graph = DecompositionHypergraph(neurons)
        whole = basis_encoding(partial(_composition, graph), graph.inputs, graph.outputs)
        contracted = contract(function_network(graph), whole.names)
        require_equal(contracted, whole, "the network encodes the function", neurons)
        yield CIRCUITS


def _composition(graph: DecompositionHypergraph, *bits: int) -> tuple[State, ...]:
    values = graph({node.name: bit for node, bit in zip(graph.inputs, bits, strict=True)})
    return tuple(values[node.name] for node in graph.outputs)

"""Commutation: a part of a network may be contracted first, if what the rest needs of it stays open."""

import itertools
from collections.abc import Iterator

from proofs.symbolic.claims import require_equal
from proofs.symbolic.shapes import hypergraphs, subsets
from proofs.symbolic.tables import real_network
from tnformal import contract

KINDS = SHAPES, IDENTITIES = "hypergraphs", "nested contractions"


def sweep(edges: int, nodes: int) -> Iterator[str]:
    for graph in hypergraphs(nodes, edges):
        network = real_network(graph)
        for keep, part in itertools.product(subsets(graph.nodes), subsets(graph.edges, 1)):
            rest = [network[key] for key in graph.edges if key not in part]
            held = {node for key in part for node in graph.edges[key]}
            needed = held & set(keep).union(*(tensor.names for tensor in rest))
            whole = contract(network, keep)
            for spare in subsets(sorted(held - needed)):
                inner = contract([network[key] for key in part], [*sorted(needed), *spare])
                case = graph, part, inner.names, keep
                require_equal(contract([inner, *rest], keep), whole, "contractions commute", case)
                yield IDENTITIES
        yield SHAPES

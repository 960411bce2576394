"""Theorem 1: a positive distribution factors on a clique-capturing hypergraph exactly when it is Markov.

One direction starts from indeterminate factors. The other starts from a table that is constrained only by
the independence of each two nodes that share no edge, given all others.
"""

import itertools
from collections.abc import Iterator

from proofs.symbolic.claims import refuses, require, require_equal
from proofs.symbolic.shapes import hypergraphs, subsets
from proofs.symbolic.tables import binary, positive, with_independent_pairs
from tnformal import contract
from tnformal.foundations import Hypergraph
from tnformal.probabilistic import (
    is_clique_capturing,
    is_conditionally_independent,
    markov_factors,
    separates,
)

KINDS = SHAPES, SEPARATIONS, REFUSALS = "hypergraphs", "separations", "refusals of a table that is not Markov"


def sweep(nodes: int) -> Iterator[str]:
    for graph in filter(is_clique_capturing, hypergraphs(nodes)):
        variables = binary(graph.nodes)
        pairs = itertools.combinations(enumerate(graph.nodes), 2)
        apart = [(a, b) for (a, one), (b, other) in pairs if other not in graph.neighbors(one)]
        markov = with_independent_pairs(variables, apart)
        factors = markov_factors(markov, graph)
        require(factors.hypergraph.edges == graph.edges, "the factors lie on the edges", graph)
        require_equal(contract(factors, graph.nodes), markov, "a Markov table factors", graph)
        yield SHAPES

        if apart:  # else nothing is separated
            require(refuses(markov_factors, positive("p", variables), graph), "others are refused", graph)
            yield REFUSALS
            network = [positive(f"t{key}", binary(scope)) for key, scope in graph.edges.items()]
            for sets in _separations(graph):
                require(is_conditionally_independent(network, *sets), "a product is Markov", (graph, sets))
                yield SEPARATIONS


def _separations(graph: Hypergraph) -> Iterator[tuple[tuple[str, ...], ...]]:
    for given in subsets(graph.nodes):
        others = [node for node in graph.nodes if node not in given]
        for first, second in itertools.combinations(subsets(others, 1), 2):
            if set(first).isdisjoint(second) and separates(graph, first, second, given):
                yield first, second, given

"""Theorem 3: on a tree, an edge and the messages to it contract to what the whole network gives there."""

from collections.abc import Iterator

from proofs.symbolic.claims import require_equal
from proofs.symbolic.shapes import trees
from proofs.symbolic.tables import real_network
from tnformal import contract
from tnformal.probabilistic import local_marginals

KINDS = TREES, MARGINALS = "trees", "local marginals"


def sweep(edges: int, shared: int, private: int) -> Iterator[str]:
    for tree in trees(edges, shared, private):
        network = real_network(tree)
        local = local_marginals(network)
        for key, scope in tree.edges.items():
            require_equal(local[key], contract(network, scope), "the local marginal is exact", (tree, key))
            yield MARGINALS
        yield TREES

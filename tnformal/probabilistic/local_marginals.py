"""Lemma 1 and Theorem 3: on a tree, messages stand in for the rest of the network.

A message is the contraction of the edges behind it (Lemma 1). So an edge's tensor, contracted with the
messages to it, equals the whole network contracted to that edge's variables (Theorem 3).
"""

from collections.abc import Hashable

from tnformal.errors import HypothesisError, unknown_name
from tnformal.foundations.contraction import contract
from tnformal.foundations.hypergraph import EdgeKey, Hypergraph
from tnformal.foundations.messages import Schedule, deliver
from tnformal.foundations.network import Tensors, as_network
from tnformal.foundations.tensor import Tensor
from tnformal.probabilistic.tree_propagation import paths_from, tree_neighbors, tree_propagation


def edges_behind(graph: Hypergraph, sender: EdgeKey, receiver: EdgeKey) -> tuple[EdgeKey, ...]:
    """Return the edges of a tree that reach `receiver` through its neighbor `sender`, nearest first.

    >>> edges_behind(Hypergraph([["A", "B"], ["B", "C"], ["C", "D"]]), 1, 2)
    (1, 0)
    """
    neighbors = tree_neighbors(graph)
    for key in sender, receiver:
        if not isinstance(key, Hashable) or key not in tuple(neighbors):  # a key may hold a list
            raise unknown_name("edge", key, neighbors)
    if receiver not in neighbors[sender]:
        raise HypothesisError(f"no message goes from {sender!r} to {receiver!r}: they are not neighbors")
    neighbors[sender] = tuple(key for key in neighbors[sender] if key != receiver)
    return tuple(paths_from(sender, neighbors))


def local_marginals(tensors: Tensors, *, schedule: Schedule | None = None) -> dict[EdgeKey, Tensor]:
    """Return, for each edge of a tree network, the contraction of the whole network to its variables.

    Entries may have any sign, and nothing is scaled: `normalize` turns a result into a distribution.

    Raises
    ------
    HypothesisError
        If the network is no tree.

    Examples
    --------
    >>> local_marginals([Tensor([1, 2], ["A"]), Tensor([[1, 0], [3, 4]], ["A", "B"])])
    {0: Tensor([1, 14], ['A']), 1: Tensor([[1, 0], [6, 8]], ['A', 'B'])}
    """
    network = as_network(tensors)
    inboxes = deliver(network, tree_propagation(network, schedule=schedule))
    return {key: contract([tensor, *inboxes[key].values()], tensor.names) for key, tensor in network.items()}

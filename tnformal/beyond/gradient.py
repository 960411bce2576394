"""Gradient: the derivative of a contraction by one tensor is the contraction of the others.

One reverse pass through the contraction tree finds it for every tensor. A tensor times its derivative is the
contraction to that tensor's variables, so the same pass gives all marginals.
"""

from tnformal import engine
from tnformal.foundations.contraction import as_problem
from tnformal.foundations.hypergraph import EdgeKey
from tnformal.foundations.network import Tensors, as_network
from tnformal.foundations.tensor import Tensor, trusted_tensor


def derivatives(tensors: Tensors) -> dict[EdgeKey, Tensor]:
    """Return, under each tensor's key, the derivative of the network's sum by each of that tensor's entries.

    Nothing is divided, so it is right where an entry is 0. The entries choose the arithmetic.

    >>> derivatives({"prior": Tensor([0, 2], ["A"]), "link": Tensor([[1, 2], [3, 4]], ["A", "B"])})
    {'prior': Tensor([3, 7], ['A']), 'link': Tensor([[0, 0], [2, 2]], ['A', 'B'])}
    """
    network = as_network(tensors)
    problem, _ = as_problem(network.tensors, network.variables)
    found = zip(network.items(), engine.derivatives(problem, range(len(network))), strict=True)
    return {key: trusted_tensor(values, tensor.variables) for (key, tensor), values in found}

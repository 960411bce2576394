"""Theorem 9 (soundness): a state that a message of Algorithm 3 rules out has weight 0 in the whole network.

So the messages may be read at any step. At the fixed point of a tree of non-negative tensors they rule out
every such state; on a cycle they may miss some.
"""

from collections.abc import Iterable

from tnformal.foundations.contraction import contract_support
from tnformal.foundations.hypergraph import EdgeKey
from tnformal.foundations.messages import Message, deliver
from tnformal.foundations.network import Tensors, as_network
from tnformal.foundations.tensor import Tensor
from tnformal.foundations.variable import State
from tnformal.logical.constraint_propagation import supports


def local_supports(tensors: Tensors, messages: Iterable[Message]) -> dict[EdgeKey, Tensor]:
    """Return, for each edge, the boolean tensor of the states that it and the messages to it allow.

    The network entails each of them, read as a formula.
    """
    network = supports(tensors)
    inboxes = deliver(network, messages)
    return {
        edge: contract_support([tensor, *inboxes[edge].values()], tensor.variables)
        for edge, tensor in network.items()
    }


def possible_states(tensors: Tensors, messages: Iterable[Message]) -> dict[str, tuple[State, ...]]:
    """Return the states of each variable that `messages` leave.

    One state left is entailed. A variable with none left shows that the network has no model.

    >>> from tnformal.logical import constraint_propagation
    >>> rules = [Tensor([0, 1], ["A"]), Tensor([[1, 1, 1], [0, 2, 5]], ["A", "B"])]
    >>> possible_states(rules, constraint_propagation(rules))
    {'A': (1,), 'B': (1, 2)}
    """
    network = as_network(tensors)
    left = {name: variable.states for name, variable in network.variables.items()}
    for local in local_supports(network, messages).values():
        for name in local.names:
            allowed = contract_support(local, name)
            left[name] = tuple(state for state in left[name] if allowed[{name: state}])
    return left

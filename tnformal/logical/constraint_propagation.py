"""Algorithm 3 (constraint propagation): edges tell each other what they still allow, until nothing changes.

Each tensor is replaced by its support first, since signed entries could cancel (erratum B1). A new message is
compared with the old one before it takes its place (erratum C2).
"""

from collections.abc import Iterator

from tnformal.foundations.contraction import contract_support
from tnformal.foundations.messages import (
    DirectionQueue,
    Inboxes,
    Message,
    Schedule,
    overlap,
    overlapping_edges,
)
from tnformal.foundations.network import TensorNetwork, Tensors, as_network
from tnformal.foundations.tensor import Tensor


def constraint_propagation(tensors: Tensors, *, schedule: Schedule | None = None) -> Iterator[Message]:
    """Yield each message as it is computed. The last ones in each direction form the fixed point.

    Messages only lose states, so the run ends, on cycles too. The fixed point does not depend on `schedule`.

    >>> rules = {"fact": Tensor([0, 1], ["A"]), "same": Tensor([[1, 0], [0, 1]], ["A", "B"])}
    >>> next(constraint_propagation(rules))
    Message(sender='fact', receiver='same', tensor=Tensor([0, 1], ['A']))
    """
    network = supports(tensors)
    neighbors = overlapping_edges(network.hypergraph)
    queue = DirectionQueue([(edge, other) for edge in network for other in neighbors[edge]], schedule)
    inboxes: Inboxes = {edge: {} for edge in network}  # a message of all ones says nothing, and is left out
    while queue:
        sender, receiver = queue.pop()
        heard = [message for source, message in inboxes[sender].items() if source != receiver]
        allowed = contract_support([network[sender], *heard], overlap(network, sender, receiver))
        if _is_news(allowed, inboxes[receiver].get(sender)):
            inboxes[receiver][sender] = allowed
            queue.extend((receiver, other) for other in neighbors[receiver])
        yield Message(sender, receiver, allowed)


def supports(tensors: Tensors) -> TensorNetwork:
    """Return the network with each tensor replaced by its support, and each axis by its labelled variable."""
    network = as_network(tensors)
    return TensorNetwork(
        {
            edge: Tensor(tensor.support().values, map(network.variable, tensor.names))
            for edge, tensor in network.items()
        },
        network.variables.values(),
    )


def _is_news(message: Tensor, previous: Tensor | None) -> bool:
    return bool((message.values != (1 if previous is None else previous.values)).any())

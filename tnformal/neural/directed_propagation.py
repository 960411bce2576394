"""Algorithm 2: directed belief propagation sends one message along each arrow between two edges.

The directions are all pairs in which the receiver reads an output of the sender. The printed rule also
asks that the two share no input, and so loses skip connections (erratum A1).
"""

from collections.abc import Iterator

from tnformal.errors import HypothesisError
from tnformal.foundations.hypergraph import EdgeKey
from tnformal.foundations.messages import Direction, DirectionQueue, Inboxes, Message, Schedule, next_message
from tnformal.foundations.network import TensorNetwork, Tensors, as_network
from tnformal.neural.wiring import arrows_of, feeding_edges, feeding_order


def directed_propagation(tensors: Tensors, *, schedule: Schedule | None = None) -> Iterator[Message]:
    """Yield each message of a network of directed tensors, once its sender has heard from all that feed it.

    `schedule` picks among the directions that are ready; by default the oldest goes first.

    Raises
    ------
    HypothesisError
        Before the first message, unless the network is acyclic and each variable is the output of one tensor.

    Examples
    --------
    >>> from tnformal.foundations import Variable, basis_encoding, one_hot
    >>> x, y = Variable("X"), Variable("Y")
    >>> list(directed_propagation({"given": one_hot({x: 1}), "not": basis_encoding(lambda x: 1 - x, [x], y)}))
    [Message(sender='given', receiver='not', tensor=Tensor([0, 1], ['X']))]
    """
    network = as_network(tensors)
    senders = _senders(network)
    leaving: dict[EdgeKey, list[Direction]] = {key: [] for key in network}
    for receiver in network:
        for sender in senders[receiver]:
            leaving[sender].append((sender, receiver))

    inboxes: Inboxes = {key: {} for key in network}
    queue = DirectionQueue((d for key in network if not senders[key] for d in leaving[key]), schedule)
    while queue:
        sender, receiver = direction = queue.pop()
        inboxes[receiver][sender] = message = next_message(network, inboxes[sender], direction)
        yield Message(sender, receiver, message)
        if len(inboxes[receiver]) == len(senders[receiver]):
            queue.extend(leaving[receiver])


def _senders(network: TensorNetwork) -> dict[EdgeKey, tuple[EdgeKey, ...]]:
    senders = feeding_edges(arrows_of(network))
    feeding_order(senders)
    produced = {name for tensor in network.tensors for name in tensor.outputs}
    for name in network.variables:
        if name not in produced:
            raise HypothesisError(
                f"variable {name!r} is the output of no tensor, so no message can bring its state; "
                "add a directed tensor for it, such as a one-hot encoding"
            )
    return senders

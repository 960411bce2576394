"""The bookkeeping that Algorithms 1 to 3 share: directions, a queue of them, and the message rule."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from tnformal.errors import InputError, unknown_name
from tnformal.foundations.arguments import require
from tnformal.foundations.contraction import contract
from tnformal.foundations.hypergraph import EdgeKey, Hypergraph
from tnformal.foundations.network import TensorNetwork
from tnformal.foundations.tensor import Tensor

Direction: TypeAlias = tuple[EdgeKey, EdgeKey]
"""A sender and a receiver."""

Schedule: TypeAlias = Callable[[Sequence[Direction]], int]
"""Picks the position of the next direction among those that wait, which are listed oldest first."""

Inboxes: TypeAlias = dict[EdgeKey, dict[EdgeKey, Tensor]]
"""For each edge, the latest message from each sender."""


@dataclass(frozen=True)
class Message:
    """A tensor on the variables that two edges share, sent from one to the other."""

    sender: EdgeKey
    receiver: EdgeKey
    tensor: Tensor


class DirectionQueue:
    """Directions that wait for their message, each at most once. By default the oldest goes first."""

    def __init__(self, directions: Iterable[Direction], schedule: Schedule | None = None) -> None:
        require(schedule, (Callable, type(None)), "a function as the schedule")
        self._waiting: deque[Direction] = deque()
        self._members: set[Direction] = set()
        self._schedule = schedule
        self.extend(directions)

    def extend(self, directions: Iterable[Direction]) -> None:
        """Add those of `directions` that do not wait already."""
        for direction in directions:
            if direction not in self._members:
                self._members.add(direction)
                self._waiting.append(direction)

    def pop(self) -> Direction:
        """Remove and return the direction that the schedule picks."""
        position = self._schedule(self._waiting) if self._schedule else 0
        try:
            direction = self._waiting[position]
        except (IndexError, TypeError):
            raise InputError(
                f"the schedule picked {position!r}, which is no position among {len(self._waiting)} waiting"
            ) from None
        del self._waiting[position]
        self._members.remove(direction)
        return direction

    def __bool__(self) -> bool:
        return bool(self._waiting)


def overlapping_edges(graph: Hypergraph) -> dict[EdgeKey, tuple[EdgeKey, ...]]:
    """Return, for each edge, the other edges with which it shares a node."""
    return {
        key: tuple(dict.fromkeys(other for node in scope for other in graph.edges_at(node) if other != key))
        for key, scope in graph.edges.items()
    }


def overlap(network: TensorNetwork, sender: EdgeKey, receiver: EdgeKey) -> tuple[str, ...]:
    """Return the variables that two edges share, in the sender's order."""
    return tuple(name for name in network[sender].names if name in network[receiver].names)


def next_message(network: TensorNetwork, inbox: Mapping[EdgeKey, Tensor], direction: Direction) -> Tensor:
    """Contract the sender's tensor with its `inbox`, less what the receiver sent, to their overlap."""
    sender, receiver = direction
    heard = [tensor for source, tensor in inbox.items() if source != receiver]
    return contract(
        [network[sender], *heard], [network.variable(name) for name in overlap(network, *direction)]
    )


def deliver(network: TensorNetwork, messages: Iterable[Message]) -> Inboxes:
    """Sort `messages` by receiver. A later message replaces an earlier one in the same direction."""
    inboxes: Inboxes = {key: {} for key in network}
    for message in messages:
        if message.receiver not in inboxes:
            raise unknown_name("edge", message.receiver, network)
        inboxes[message.receiver][message.sender] = message.tensor
    return inboxes

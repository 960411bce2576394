"""Algorithm 3 ends: messages only lose states, and at the last none can lose another."""

import itertools
from collections.abc import Iterator, Sequence

from proofs.symbolic.booleans import constraint_networks
from proofs.symbolic.claims import require, require_equal
from tnformal import Tensor, contract
from tnformal.foundations.messages import Direction, Schedule
from tnformal.logical import constraint_propagation

KINDS = (NETWORKS,) = ("networks",)
SCHEDULES: tuple[Schedule, ...] = (lambda waiting: 0, lambda waiting: len(waiting) - 1)


def sweep(edges: int, order: int, nodes: int) -> Iterator[str]:
    for case in constraint_networks(edges, order, nodes):
        network = [function.tensor for function in case]
        oldest, newest = (_last_messages(network, schedule) for schedule in SCHEDULES)
        require(oldest == newest, "the schedules end alike", case)
        for (sender, receiver), message in oldest.items():
            heard = [oldest[a, b] for a, b in oldest if b == sender and a != receiver]
            again = contract([network[sender], *heard], message.names).support()
            require_equal(again, message, "the run ends at a fixed point", case)
        yield NETWORKS


def _last_messages(network: Sequence[Tensor], schedule: Schedule) -> dict[Direction, Tensor]:
    last = {}
    for a, b in itertools.permutations(range(len(network)), 2):
        if overlap := [variable for variable in network[a].variables if variable in network[b].variables]:
            last[a, b] = contract([], overlap)
    # Each direction waits at the start, and a message that loses a state wakes the receiver's neighbors.
    limit = len(last) + sum(message.values.size for message in last.values()) * (len(network) - 1)
    unsent = set(last)
    for step, message in enumerate(constraint_propagation(network, schedule=schedule), 1):
        direction = message.sender, message.receiver
        require(step <= limit, f"the run ends within {limit} steps", network)
        require((last[direction] - message.tensor).is_nonnegative, "messages only lose states", network)
        last[direction] = message.tensor
        unsent.discard(direction)
    require(not unsent, "each direction is sent", network)
    return last

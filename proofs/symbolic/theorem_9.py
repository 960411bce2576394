"""Theorem 9: no message of Algorithm 3 rules out a state that the whole non-negative network allows."""

from collections.abc import Iterator

from proofs.symbolic.algorithm_3 import SCHEDULES
from proofs.symbolic.booleans import constraint_networks
from proofs.symbolic.claims import require
from proofs.symbolic.tables import binary, positive
from tnformal import Tensor, contract
from tnformal.logical import constraint_propagation

KINDS = NETWORKS, EXACT, WEAKER = "networks", "messages equal to the true support", "that allow more"


def sweep(edges: int, order: int, nodes: int) -> Iterator[str]:
    for case in constraint_networks(edges, order, nodes):
        network = [positive(f"t{k}", binary(edge.atoms), edge.models) for k, edge in enumerate(case)]
        supports: dict[tuple[str, ...], Tensor] = {}
        for schedule in SCHEDULES:
            for message in constraint_propagation(network, schedule=schedule):
                if (overlap := message.tensor.names) not in supports:
                    supports[overlap] = contract(network, overlap).support()
                slack = message.tensor.values - supports[overlap].values
                require(slack.min() >= 0, "a message covers the true support", (case, message))
                yield WEAKER if slack.any() else EXACT
        yield NETWORKS

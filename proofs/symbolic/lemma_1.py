"""Lemma 1: Algorithm 1 sends each direction once, and its message is the contraction of the edges behind."""

import itertools
from collections.abc import Iterator, Sequence

from proofs.symbolic.claims import require, require_equal
from proofs.symbolic.shapes import trees
from proofs.symbolic.tables import real_network
from tnformal import Tensor, contract
from tnformal.foundations import Message
from tnformal.probabilistic import edges_behind, tree_propagation

KINDS = TREES, RUNS = "trees", "schedules"


def sweep(edges: int, shared: int, private: int) -> Iterator[str]:
    for tree in trees(edges, shared, private):
        network, expected = real_network(tree), {}
        for sender, receiver in itertools.permutations(tree.edges, 2):
            if overlap := [node for node in tree.edges[sender] if node in tree.edges[receiver]]:
                behind = [network[key] for key in edges_behind(tree, sender, receiver)]
                expected[sender, receiver] = contract(behind, overlap)
        for run in every_run(network):
            order = [(message.sender, message.receiver) for message in run]
            require(sorted(order) == sorted(expected), "each direction is sent once", (tree, order))
            for direction, message in zip(order, run, strict=True):
                require_equal(
                    message.tensor, expected[direction], "a message is what lies behind", (tree, order)
                )
                expected[direction] = message.tensor  # equal, and in the form that later runs will have
            yield RUNS
        yield TREES


def every_run(network: Sequence[Tensor]) -> Iterator[list[Message]]:
    """Yield the messages of Algorithm 1 under each sequence of choices that a schedule can make."""
    prefixes: list[list[int]] = [[]]
    while prefixes:
        yield _run(network, prefixes.pop(), prefixes)


def _run(network: Sequence[Tensor], prefix: list[int], untried: list[list[int]]) -> list[Message]:
    """Follow `prefix` and then the oldest direction, and add each choice passed over to `untried`."""
    made: list[int] = []

    def schedule(waiting: Sequence[object]) -> int:
        if len(made) < len(prefix):
            made.append(prefix[len(made)])
        else:
            untried.extend([*made, other] for other in range(1, len(waiting)))
            made.append(0)
        return made[-1]

    return list(tree_propagation(network, schedule=schedule))

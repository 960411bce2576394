"""Errata A1 and B7: belief propagation, directed and on a tree."""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from itertools import product
from operator import xor

import tnformal as tn
from paper_examples.errata.comparison import Comparison
from tnformal.foundations import Message, one_hot
from tnformal.neural import DecompositionHypergraph, Neuron, directed_propagation, evaluation_network
from tnformal.probabilistic import local_marginals


def is_printed_direction(sender: tn.Tensor, receiver: tn.Tensor) -> bool:
    """Apply the three conditions of Algorithm 2. The first one is the fault."""
    sender_in, receiver_in = (set(tensor.names) - set(tensor.outputs) for tensor in (sender, receiver))
    return (
        sender_in.isdisjoint(receiver.names)
        and set(receiver.outputs).isdisjoint(sender.names)
        and not receiver_in.isdisjoint(sender.outputs)
    )


def printed_directed_propagation(network: tn.TensorNetwork) -> Iterator[Message]:
    """Run Algorithm 2 along the printed directions."""
    senders = {e: [s for s in network if is_printed_direction(network[s], network[e])] for e in network}
    inboxes: dict[object, list[tn.Tensor]] = {edge: [] for edge in network}
    for receiver in TopologicalSorter(senders).static_order():
        for sender in senders[receiver]:
            shared = [name for name in network[sender].names if name in network[receiver].names]
            inboxes[receiver].append(message := tn.contract([network[sender], *inboxes[sender]], shared))
            yield Message(sender, receiver, message)


def skip_connection() -> Iterator[Comparison]:
    """A1: two neurons share the input X, and one of them reads the other."""
    x, h, y, w = map(tn.Variable, "XHYW")
    graph = DecompositionHypergraph(
        {"H": Neuron(lambda x: 1 - x, [x], h), "Y": Neuron(xor, [x, h], y), "W": Neuron(int, [y], w)}
    )
    network = evaluation_network(graph, {"X": 0})
    printed, corrected = (
        next(message.tensor for message in propagation(network) if message.receiver == "W")
        for propagation in (printed_directed_propagation, directed_propagation)
    )
    yield Comparison(
        question="With X = 0, H = not X, Y = X xor H and W = Y, what is the message about Y?",
        printed=printed,
        corrected=corrected,
        right=one_hot({y: graph.node_values({"X": 0})["Y"]}),
        source="evaluating the functions",
    )


def uncovered_node() -> Iterator[Comparison]:
    """B7: Definition 3 sums over a node that lies in no edge, and no message does."""
    a, b = map(tn.Variable, "AB")
    edge = tn.Tensor([1, 1], [a])
    covered = tn.contract(edge, [a, b])
    states = list(product(a.states, b.states))
    yield Comparison(
        question="On the bits A and B, with the one edge [1, 1] on A, what is the contraction to A? "
        "The corrected form first lets the edge cover B.",
        printed=local_marginals([edge])[0],
        corrected=tn.contract(local_marginals([covered])[0], "A"),
        right=tn.Tensor([sum(edge[{"A": x}] for x, _ in states if x == kept) for kept in a.states], [a]),
        source="the sum of Definition 3",
    )

import pytest
from hypothesis import given

from tests.oracle import neural
from tnformal import Tensor, Variable
from tnformal.errors import HypothesisError
from tnformal.foundations import basis_encoding, one_hot
from tnformal.neural import directed_propagation, evaluation_network
from tnformal.strategies import decomposition_hypergraphs, schedules

X, H, Y, W = map(Variable, "XHYW")
SKIP = {
    "x": one_hot({X: 0}),
    "h": basis_encoding(lambda x: 1 - x, [X], H),
    "y": basis_encoding(lambda x, h: x ^ h, [X, H], Y),
    "w": basis_encoding(abs, [Y], W),
}


@pytest.mark.paper("algorithm-2")
@given(decomposition_hypergraphs(max_neurons=6), schedules())
def test_each_direction_is_sent_once_after_those_it_needs(graph, schedule):
    network = evaluation_network(graph, {node.name: node.states[0] for node in graph.inputs})
    unsent = neural.directions(network)
    for message in directed_propagation(network, schedule=schedule):
        assert (message.sender, message.receiver) in unsent
        assert not any(receiver == message.sender for _, receiver in unsent)
        assert set(message.tensor.names) == set(network[message.sender].names) & set(
            network[message.receiver].names
        )
        unsent.remove((message.sender, message.receiver))
    assert not unsent


def test_a_skip_connection_keeps_its_message():
    messages = {(m.sender, m.receiver): m.tensor for m in directed_propagation(SKIP)}
    assert messages["h", "y"] == one_hot({X: 0, H: 1})
    assert messages["y", "w"] == one_hot({Y: 1})


def test_the_schedule_picks_the_next_direction():
    assert [m.receiver for m in directed_propagation(SKIP)] == ["h", "y", "y", "w"]
    newest_first = directed_propagation(SKIP, schedule=lambda waiting: len(waiting) - 1)
    assert [m.receiver for m in newest_first] == ["y", "h", "y", "w"]


@pytest.mark.parametrize(
    ("tensors", "culprit"),
    [
        ([SKIP["h"], SKIP["y"]], "'X' is the output of no tensor"),
        ([Tensor([1, 2], [X])], "'X' is the output of no tensor"),
        ([SKIP["x"], one_hot({X: 1})], "'X' is an output of both"),
        ([SKIP["h"], basis_encoding(abs, [H], X)], "0 -> 1 -> 0"),
    ],
)
def test_a_network_that_is_not_directed_acyclic_and_fed_is_refused(tensors, culprit):
    with pytest.raises(HypothesisError, match=culprit):
        next(directed_propagation(tensors))

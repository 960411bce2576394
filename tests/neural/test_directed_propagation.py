import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core, neural
from tnformal import Tensor, TensorNetwork, Variable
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


@st.composite
def directed_boolean_networks(draw):
    """Tables with one 1 for each state of the inputs. An edge may have no inputs, or no outputs."""
    nodes, tensors = [], []
    for count in draw(st.lists(st.sampled_from([1, 2, 0]), min_size=3, max_size=4)):
        inputs = draw(st.permutations(nodes))[: draw(st.sampled_from([2, 3, 1, 0]))]
        outputs = [Variable(f"X{len(nodes) + k}", draw(st.sampled_from([2, 3, 1]))) for k in range(count)]
        rows, columns = (math.prod(node.dimension for node in side) for side in (inputs, outputs))
        hot = draw(st.lists(st.integers(0, columns - 1), min_size=rows, max_size=rows))
        table = np.eye(columns, dtype=int)[hot].reshape([node.dimension for node in inputs + outputs])
        tensors.append(Tensor(table, inputs + outputs, outputs=outputs))
        nodes += outputs
    return TensorNetwork(draw(st.permutations(tensors)))


@pytest.mark.paper("theorem-5")
@given(directed_boolean_networks(), schedules())
def test_any_directed_boolean_network_is_contracted_exactly(network, schedule):
    messages = list(directed_propagation(network, schedule=schedule))
    for message in messages:
        assert core.entries(message.tensor) == core.contract(network, message.tensor.names)
    for edge, tensor in network.items():
        heard = [message.tensor for message in messages if message.receiver == edge]
        assert core.contract([tensor, *heard], tensor.names) == core.contract(network, tensor.names)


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

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core, neural
from tnformal import Variable
from tnformal.errors import InputError
from tnformal.foundations.variable import HelperName
from tnformal.neural import (
    DecompositionHypergraph,
    Neuron,
    directed_propagation,
    evaluate,
    evaluation_network,
)
from tnformal.strategies import decomposition_hypergraphs, schedules


@pytest.mark.paper("theorem-5")
@given(decomposition_hypergraphs(min_neurons=2, max_neurons=6, max_states=10**6), schedules(), st.data())
def test_each_message_is_the_one_hot_of_the_node_values(graph, schedule, data):
    neurons = list(graph.neurons.values())
    state = {node.name: data.draw(st.sampled_from(node.states)) for node in graph.inputs}
    for message in directed_propagation(evaluation_network(graph, state), schedule=schedule):
        hot = tuple(neural.node_values(neurons, message.tensor.names, state).values())
        assert {joint: entry for joint, entry in core.entries(message.tensor).items() if entry} == {hot: 1}
    assert evaluate(graph, state) == neural.node_values(neurons, neural.names(graph.outputs), state)


def test_a_neuron_may_be_called_like_an_input():
    graph = DecompositionHypergraph({"X": Neuron(lambda x: 1 - x, Variable("X"), Variable("Y"))})
    assert evaluate(graph, {"X": 0}) == {"Y": 1}
    with pytest.raises(InputError, match="input 'X' has no state"):
        evaluate(graph, {})


def test_a_deep_network_whose_layers_all_read_one_input():
    switch, *nodes = [Variable("switch"), *(Variable(f"X{k}") for k in range(1502))]
    graph = DecompositionHypergraph(
        [Neuron(int.__xor__, [switch, nodes[k]], nodes[k + 1]) for k in range(1501)]
    )
    assert evaluate(graph, {"switch": 1, "X0": 0}) == {"X1501": 1}


def test_the_edge_of_an_input_reads_as_its_name_and_clashes_with_no_key():
    graph = DecompositionHypergraph({HelperName("X"): Neuron(abs, Variable("X"), Variable("Y"))})
    assert list(map(str, evaluation_network(graph, {"X": 0}))) == ["X", "X"]

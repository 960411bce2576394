import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core, neural
from tnformal import Variable
from tnformal.errors import DimensionError, HypothesisError, InputError, UnknownNameError
from tnformal.neural import DecompositionHypergraph, Neuron
from tnformal.strategies import decomposition_hypergraphs

X, H, Y = map(Variable, "XHY")


@pytest.mark.paper("definition-17")
@given(decomposition_hypergraphs())
def test_composition_equals_the_recursive_definition(graph):
    neurons = list(graph.neurons.values())
    inputs, outputs = neural.free_nodes(neurons)
    assert {node.name: node.states for node in graph.inputs} == inputs
    assert {node.name: node.states for node in graph.outputs} == outputs
    for state in core.assignments(inputs):
        assert graph.node_values(state) == neural.node_values(neurons, graph.nodes, state)
        assert graph(state) == neural.node_values(neurons, outputs, state)


@pytest.mark.paper("definition-17")
@given(decomposition_hypergraphs(), st.data())
def test_a_second_producer_is_refused(graph, data):
    key = data.draw(st.sampled_from(list(graph.neurons)))
    node = data.draw(st.sampled_from(graph.neurons[key].outputs))
    with pytest.raises(
        HypothesisError, match=f"'{node.name}' is an output of both edge '{key}' and edge 'new'"
    ):
        DecompositionHypergraph({**graph.neurons, "new": Neuron(lambda: node.states[0], [], node)})


@pytest.mark.paper("definition-17")
@given(decomposition_hypergraphs(), st.data())
def test_feeding_back_is_refused(graph, data):
    start = Variable("start")
    key = data.draw(st.sampled_from(list(graph.neurons)))
    neuron = graph.neurons[key]
    changed = {
        key: Neuron(max, [start, *neuron.inputs], neuron.outputs),
        "back": Neuron(max, graph.outputs, start),
    }
    with pytest.raises(HypothesisError, match=r"'back'.*acyclic"):
        DecompositionHypergraph({**graph.neurons, **changed})


def test_a_long_chain_may_be_listed_backwards_and_a_long_cycle_is_cut_short():
    nodes = [Variable(f"X{k}") for k in range(3002)]
    chain = [Neuron(lambda x: 1 - x, nodes[k], nodes[k + 1]) for k in reversed(range(3001))]
    assert DecompositionHypergraph(chain)({"X0": 0}) == {"X3001": 1}
    with pytest.raises(HypothesisError, match=r"^the edges (\d+ -> ){8}\.\.\. -> \d+ -> \d+ feed"):
        DecompositionHypergraph([*chain, Neuron(abs, nodes[-1], nodes[0])])


@pytest.mark.parametrize(
    ("build", "error", "culprit"),
    [
        (lambda: Neuron(abs, [X], []), HypothesisError, "'X'.*at least one output"),
        (lambda: Neuron(abs, [X], X), DimensionError, "'X' occurs twice"),
        (lambda: Neuron(abs, ["X"], Y), InputError, "Variable objects.*'X'"),
        (lambda: Neuron(max, {X, H}, Y), InputError, "ordered"),
        (lambda: Neuron("not", [X], Y), InputError, "function, not 'not'"),
        (lambda: Neuron(abs, [X], [H, Y])(1), DimensionError, r"\['H', 'Y'\]"),
        (lambda: Neuron(lambda x: (x,), [X], [H, Y])(1), DimensionError, r"\['H', 'Y'\]"),
        (lambda: Neuron(lambda x: x + 1, [X], Y)(1), UnknownNameError, "state 2 of variable 'Y'"),
        (lambda: DecompositionHypergraph([abs]), InputError, "edge 0 .* not a Neuron"),
        (lambda: DecompositionHypergraph(Neuron(abs, X, Y)), InputError, "list or a mapping"),
    ],
)
def test_bad_neurons_are_refused(build, error, culprit):
    with pytest.raises(error, match=culprit):
        build()


@pytest.mark.parametrize("states", [3, ["no", "yes"]])
def test_a_node_has_the_same_states_everywhere(states):
    with pytest.raises(DimensionError, match=r"edge 1 has Variable\('H'"):
        DecompositionHypergraph([Neuron(abs, X, H), Neuron(abs, Variable("H", states), Y)])


@pytest.mark.parametrize(
    ("state", "culprit"),
    [
        ({}, "input 'X' has no state"),
        ({"X": 0, "Y": 0}, "input 'Y'"),
        ({"X": 2}, "state 2"),
        ([0], "mapping"),
    ],
)
def test_bad_input_states_are_refused(state, culprit):
    with pytest.raises(InputError, match=culprit):
        DecompositionHypergraph([Neuron(abs, X, Y)])(state)


def test_values_come_back_as_the_labels_of_the_nodes():
    assert repr(DecompositionHypergraph([Neuron(lambda x: not x, X, Y)]).node_values({"X": False})) == (
        "{'X': 0, 'Y': 1}"
    )

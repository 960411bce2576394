import pytest
from hypothesis import given

from tests.oracle import core, neural
from tnformal import Variable, contract
from tnformal.errors import DimensionError
from tnformal.foundations import basis_encoding
from tnformal.neural import DecompositionHypergraph, Neuron, function_network
from tnformal.strategies import decomposition_hypergraphs


@pytest.mark.paper("theorem-4")
@given(decomposition_hypergraphs())
def test_the_network_contracts_to_the_encoding_of_the_function(graph):
    network = function_network(graph)
    open_nodes = neural.names(graph.outputs + graph.inputs)
    expected = neural.encoding(list(graph.neurons.values()), open_nodes)
    assert core.contract(network, open_nodes) == expected
    assert core.entries(contract(network, open_nodes)) == expected
    assert {key: list(tensor.outputs) for key, tensor in network.items()} == {
        key: neural.names(neuron.outputs) for key, neuron in graph.neurons.items()
    }


def test_a_function_is_tabulated_once_for_each_set_of_states():
    calls = []

    def parity(x):
        calls.append(x)
        return x % 2

    a, b, c, d, e = Variable("A", [1, 2]), *map(Variable, "BCDE")
    pairs = [(a, b), (b, c), (c, d), (d, e)]
    network = function_network(DecompositionHypergraph([Neuron(parity, x, y) for x, y in pairs]))
    assert calls == [1, 2, 0, 1]
    assert list(network.values()) == [basis_encoding(parity, [x], y) for x, y in pairs]


def test_a_shared_function_must_fit_each_of_its_neurons():
    a, b, c, d = map(Variable, "ABCD")

    def copy(*bits):
        return bits[:1]

    with pytest.raises(DimensionError, match=r"\['C', 'D'\]"):
        function_network(
            DecompositionHypergraph([Neuron(copy, [a, Variable("E")], [b]), Neuron(copy, b, [c, d])])
        )

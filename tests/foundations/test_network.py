import pickle

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.oracle import core
from tnformal import Tensor, TensorNetwork, Variable, contract
from tnformal.errors import DimensionError, InputError, UnknownNameError
from tnformal.strategies import networks, tensors


@pytest.mark.paper("definition-2")
@given(networks())
def test_scopes_and_dimensions_agree_with_the_hypergraph(network):
    assert {name: variable.states for name, variable in network.variables.items()} == core.domains(
        network.tensors
    )
    assert network.hypergraph.nodes == tuple(network.variables)
    assert network.hypergraph.edges == {key: tensor.names for key, tensor in network.items()}
    for key, edge in network.hypergraph.edges.items():
        assert network[key].values.shape == tuple(network.variable(node).dimension for node in edge)


@pytest.mark.paper("definition-2")
@given(tensors())
def test_two_equal_tensors_stay_two(tensor):
    network = TensorNetwork([tensor, tensor])
    assert len(network) == len(network.hypergraph.edges) == 2
    assert core.entries(contract(network, tensor.names)) == {
        x: v * v for x, v in core.entries(tensor).items()
    }


@pytest.mark.paper("definition-2")
@given(networks(), st.integers(1, 4), st.data())
def test_a_tensor_fits_exactly_when_its_dimension_does(network, dimension, data):
    assume(network.variables)
    variable = data.draw(st.sampled_from(list(network.variables.values())))
    extended = [*network.tensors, Tensor([1] * dimension, [variable.name])]
    if dimension == variable.dimension:
        assert TensorNetwork(extended).variable(variable.name) == variable
    else:
        with pytest.raises(DimensionError, match=variable.name):
            TensorNetwork(extended)


def test_every_tensor_of_a_network_answers_to_its_labels():
    numbered = Tensor([1, 2], ["A"], outputs=["A"])
    network = TensorNetwork([numbered, Tensor([3, 4], [Variable("A", ["no", "yes"])])])
    assert [tensor[{"A": "yes"}] for tensor in network.tensors] == [2, 4]
    assert network[0].outputs == ("A",)
    assert numbered.variable("A").states == (0, 1)


def test_a_variable_in_no_tensor_is_part_of_the_value():
    tensor = Tensor([1, 2], ["A"])
    network = TensorNetwork(tensor, [Variable("B", 3)])
    assert list(network.variables) == ["B", "A"]
    assert network != TensorNetwork(tensor)
    assert {TensorNetwork(network), pickle.loads(pickle.dumps(network))} == {network}


def test_a_network_does_not_follow_its_source():
    source = {"f": Tensor([1, 2], ["A"])}
    network = TensorNetwork(source)
    source["g"] = Tensor(0)
    assert list(network) == ["f"]


@pytest.mark.parametrize(
    ("attempt", "error", "culprit"),
    [
        (lambda: TensorNetwork(3), InputError, "not 3"),
        (lambda: TensorNetwork({"f": [1, 2]}), InputError, "edge 'f'.*list"),
        (lambda: TensorNetwork([], ["A"]), InputError, "'A'.*pass a Variable"),
        (lambda: TensorNetwork([], [Variable("rain")]).variable("Rain"), UnknownNameError, "mean 'rain'"),
    ],
)
def test_bad_input_names_the_culprit(attempt, error, culprit):
    with pytest.raises(error, match=culprit):
        attempt()


def test_hashes_tell_edges_apart():
    assert hash(TensorNetwork(Tensor([1, 2], "A"))) != hash(TensorNetwork(Tensor([1, 2], "B")))

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tnformal import Tensor, TensorNetwork, Variable, contract
from tnformal.errors import DimensionError, UnknownNameError
from tnformal.foundations.contraction import contract_support
from tnformal.strategies import networks, variable_lists


def open_names(network):
    names = list(network.variables)
    return st.tuples(st.permutations(names), st.integers(0, len(names))).map(lambda pair: pair[0][: pair[1]])


@pytest.mark.paper("definition-3")
@given(networks(), st.data())
def test_a_contraction_is_the_sum_of_products(network, data):
    keep = data.draw(open_names(network))
    result = contract(data.draw(st.permutations(network.tensors)), keep)
    assert result.names == tuple(keep)
    assert core.entries(result) == core.contract(network, keep)


@pytest.mark.paper("definition-3")
@given(networks(), variable_lists(max_size=2, prefix="Y"), st.data())
def test_variables_in_no_tensor_act_as_vectors_of_ones(network, extra, data):
    keep = data.draw(st.permutations([*data.draw(open_names(network)), *extra]))
    padded = [*network.tensors, *(Tensor([1] * variable.dimension, [variable]) for variable in extra)]
    assert core.entries(contract(network, keep)) == core.contract(padded, keep)
    assert core.entries(contract(TensorNetwork(network, extra))) == core.contract(padded)


@pytest.mark.paper("definition-3")
@given(networks(), st.data())
def test_a_part_may_be_contracted_first(network, data):
    keep = data.draw(open_names(network))
    cut = data.draw(st.integers(0, len(network)))
    part, rest = network.tensors[:cut], network.tensors[cut:]
    needed = {*keep, *core.domains(rest)}
    merged = contract(part, [name for name in core.domains(part) if name in needed])
    assert core.entries(contract([merged, *rest], keep)) == core.contract(network, keep)


def test_the_empty_product_is_one():
    assert contract([]) == Tensor(1)


def test_any_collection_of_tensors_will_do():
    tensor = Tensor([1, 2], ["long name"])
    for tensors in tensor, iter([tensor]), {"key": tensor}, TensorNetwork([tensor]):
        assert contract(tensors, "long name") == tensor


@pytest.mark.parametrize(
    ("keep", "error", "culprit"),
    [
        (["X2"], UnknownNameError, "did you mean 'X_2'"),
        (["X_2", "X_2"], DimensionError, "'X_2' is left open twice"),
        ([Variable("X_2", 1)], DimensionError, "'X_2' has dimension 2 .* 1"),
    ],
)
def test_bad_open_variables(keep, error, culprit):
    with pytest.raises(error, match=culprit):
        contract([Tensor([1, 2], ["X_2"])], keep)


def test_a_support_keeps_a_variable_that_lies_in_no_tensor():
    assert contract_support(TensorNetwork([Tensor([0, 3], "A")], [Variable("B", 3)]), "B") == Tensor(
        [1, 1, 1], "B"
    )

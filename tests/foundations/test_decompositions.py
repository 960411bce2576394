import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tnformal import Tensor, Variable, contract
from tnformal.errors import DimensionError, LimitError
from tnformal.foundations import cp_graph, cp_network, delta, tt_graph, tt_network
from tnformal.strategies import tensors, variable_lists


def arrays(*shape):
    return tensors([Variable(str(k), length) for k, length in enumerate(shape)]).map(
        lambda tensor: tensor.values
    )


@pytest.mark.paper("definition-2")
@given(st.integers(1, 3).flatmap(lambda m: variable_lists(min_dimension=m, max_dimension=m)))
def test_delta_is_one_where_the_positions_agree(variables):
    for state, entry in core.entries(delta(variables), [v.name for v in variables]).items():
        assert entry == (len({v.states.index(x) for v, x in zip(variables, state, strict=True)}) == 1)


@pytest.mark.paper("definition-2")
@given(variable_lists(), st.integers(1, 3), st.data())
def test_cp_is_a_sum_of_products_of_columns(variables, rank, data):
    matrices = [data.draw(arrays(v.dimension, rank)) for v in variables]
    network = cp_network(matrices, variables)
    assert network.hypergraph.edges == cp_graph(variables).edges
    for state, entry in core.contract(network, variables).items():
        rows = [matrix[v.states.index(x)] for matrix, v, x in zip(matrices, variables, state, strict=True)]
        assert entry == sum(math.prod(row[i] for row in rows) for i in range(rank))


@pytest.mark.paper("definition-2")
@given(variable_lists(), st.data())
def test_tt_is_a_product_of_matrices(variables, data):
    ranks = [1, *(data.draw(st.integers(1, 2)) for _ in variables[1:]), 1]
    full = [data.draw(arrays(ranks[k], v.dimension, ranks[k + 1])) for k, v in enumerate(variables)]
    cores = [full[0][0], *full[1:]]
    cores[-1] = cores[-1][..., 0]
    network = tt_network(cores, variables)
    assert network.hypergraph.edges == tt_graph(variables).edges
    for state, entry in core.contract(network, variables).items():
        product = np.ones((1, 1), dtype=object)
        for block, v, x in zip(full, variables, state, strict=True):
            product = product @ block[:, v.states.index(x), :].astype(object)
        assert entry == product.item()


def test_hidden_variables_collide_with_no_visible_one():
    assert len(cp_graph(["I", "X"]).nodes) == len(tt_graph(["I0", "X"]).nodes) == 3


@pytest.mark.parametrize("build", [cp_network, tt_network])
def test_decompositions_are_kept_apart_by_their_variables_or_by_hidden(build):
    identity = [np.eye(2, dtype=int)] * 2
    first = build(identity, ["A", "B"]).tensors
    assert contract(first + build(identity, ["C", "D"]).tensors) == Tensor(4)
    ones = build([[[1, 0], [1, 0]], [[1, 1], [1, 1]]], ["A", "B"], hidden="J").tensors
    assert contract(first + ones) == Tensor(2)


@pytest.mark.parametrize(
    ("attempt", "culprit"),
    [
        (lambda: delta([]), "at least one variable"),
        (lambda: delta(["A", Variable("B", 3)]), "'A': 2, 'B': 3"),
        (lambda: cp_graph(["A", "A"]), "'A' is listed twice"),
        (lambda: tt_graph([]), "at least one variable"),
        (lambda: cp_network([[[1]]], ["A", "B"]), "a core for each of the variables .*, but got 1"),
        (lambda: cp_network([[[1]], [[1, 2]]], ["A", "B"]), "'I' has dimension 1 .* 2"),
        (lambda: tt_network([[[1, 2]], [[1, 2]]], ["A", "B"]), "'I0' has dimension 2 .* 1"),
    ],
)
def test_bad_input_names_the_culprit(attempt, culprit):
    with pytest.raises(DimensionError, match=culprit):
        attempt()


def test_a_delta_too_large_to_hold_is_refused():
    with pytest.raises(LimitError):
        delta([f"X{k}" for k in range(60)])


def test_a_decomposition_keeps_labels_and_lists_the_visible_nodes_first():
    size = Variable("size", ["small", "large"])
    assert cp_network([[[1], [2]]], [size]).variable("size") == size
    assert tt_graph(["A", "B"]).nodes[:2] == cp_graph(["A", "B"]).nodes[:2] == ("A", "B")

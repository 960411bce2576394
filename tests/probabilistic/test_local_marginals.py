import math

import pytest
from hypothesis import given

from tests.oracle import core, trees
from tnformal import Tensor, Variable, normalize
from tnformal.errors import HypothesisError, UnknownNameError
from tnformal.foundations import Hypergraph
from tnformal.probabilistic import edges_behind, local_marginals, tree_propagation
from tnformal.strategies import schedules, tree_networks


@pytest.mark.paper("lemma-1")
@given(tree_networks(min_edges=2), schedules())
def test_a_message_is_the_contraction_of_the_edges_behind_it(network, schedule):
    scopes = trees.scopes_of(network)
    for message in tree_propagation(network, schedule=schedule):
        behind = trees.behind(scopes, message.sender, message.receiver)
        assert sorted(edges_behind(network.hypergraph, message.sender, message.receiver)) == sorted(behind)
        shared = [name for name in scopes[message.sender] if name in scopes[message.receiver]]
        assert core.entries(message.tensor, shared) == core.contract([network[key] for key in behind], shared)


@pytest.mark.paper("theorem-3")
@given(tree_networks(), schedules())
def test_local_marginals_equal_the_global_contraction(network, schedule):
    computed = {
        key: core.entries(tensor) for key, tensor in local_marginals(network, schedule=schedule).items()
    }
    assert computed == {key: core.contract(network, tensor.names) for key, tensor in network.items()}


def test_a_long_chain_of_floats_does_not_overflow():
    chain = [Tensor([[2.0, 1.0], [1.0, 2.0]], [f"X{k}", f"X{k + 1}"]) for k in range(1100)]
    middle = local_marginals(chain)[550]
    assert normalize(middle, middle.names).is_close(chain[550] / 6)
    assert math.isclose(middle.values[0, 1] / 3**1099, 1)


def test_a_numbered_axis_takes_the_labels_of_its_variable():
    size = Variable("size", ["small", "large"])
    marginals = local_marginals([Tensor([1, 2], ["size"]), Tensor([3, 4], [size])])
    assert marginals == {0: Tensor([3, 8], [size]), 1: Tensor([3, 8], [size])}


@pytest.mark.parametrize(
    ("sender", "receiver", "error", "culprit"),
    [
        (0, 2, HypothesisError, "from 0 to 2"),
        (0, 7, UnknownNameError, "edge 7"),
        ([0], 1, UnknownNameError, r"edge \[0\]"),
    ],
)
def test_edges_behind_needs_a_direction(sender, receiver, error, culprit):
    with pytest.raises(error, match=culprit):
        edges_behind(Hypergraph([["A", "B"], ["B", "C"], ["C", "D"]]), sender, receiver)


def test_the_schedule_is_asked_for_each_message():
    asked = []
    local_marginals(
        [Tensor([1, 2], "A"), Tensor([3, 4], "A")], schedule=lambda waiting: asked.append(len(waiting)) or 0
    )
    assert asked == [2, 1]

import itertools
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import propagation
from tnformal import strategies
from tnformal.errors import UnknownNameError
from tnformal.foundations import Message
from tnformal.logical import constraint_propagation, local_supports, possible_states
from tnformal.strategies.foundations import EXTREME_FLOATS, NONNEGATIVE_ENTRIES


@pytest.mark.paper("theorem-9")
@given(strategies.constraint_networks() | strategies.networks(), strategies.schedules())
def test_every_message_covers_the_true_support(network, schedule):
    shared = {(sender, receiver): names for sender, receiver, names in propagation.overlaps(network)}
    truth = {way: propagation.true_support(network, names) for way, names in shared.items()}
    for message in constraint_propagation(network, schedule=schedule):
        way = message.sender, message.receiver
        assert truth[way] <= propagation.allowed(message.tensor, shared[way])


@pytest.mark.paper("theorem-9")
@given(strategies.constraint_networks(max_variables=3, max_edges=3, weights=EXTREME_FLOATS))
def test_no_state_is_lost_to_tiny_or_huge_floats(network):
    exact = [tensor.map(Fraction) for tensor in network.tensors]  # the oracle's floats would underflow
    for message in constraint_propagation(network):
        assert propagation.true_support(exact, message.tensor.names) <= propagation.allowed(message.tensor)


@pytest.mark.paper("theorem-9")
@given(strategies.tree_networks(entries=NONNEGATIVE_ENTRIES), strategies.schedules())
def test_the_fixed_point_is_exact_on_a_tree(network, schedule):
    messages = list(constraint_propagation(network, schedule=schedule))
    found = {edge: propagation.allowed(local) for edge, local in local_supports(network, messages).items()}
    assert found == {edge: propagation.true_support(network, t.names) for edge, t in network.items()}
    for name, states in possible_states(network, messages).items():
        assert {(state,) for state in states} == propagation.true_support(network, [name])


@pytest.mark.paper("theorem-9")
@given(strategies.constraint_networks() | strategies.networks(), strategies.schedules(), st.integers(0, 20))
def test_each_local_support_covers_the_true_support_at_any_step(network, schedule, steps):
    messages = itertools.islice(constraint_propagation(network, schedule=schedule), steps)
    found = local_supports(network, messages)
    for edge, tensor in network.items():
        truth = propagation.true_support(network, tensor.names)
        assert truth <= propagation.allowed(found[edge], tensor.names)


@given(strategies.constraint_networks(), st.integers(0, 20))
def test_an_unfinished_run_keeps_every_possible_state(network, steps):
    left = possible_states(network, itertools.islice(constraint_propagation(network), steps))
    for name in network.variables:
        assert propagation.true_support(network, [name]) <= {(state,) for state in left[name]}


@given(strategies.constraint_networks())
def test_the_fixed_point_is_pairwise_consistency(network):
    found = local_supports(network, constraint_propagation(network))
    for edge, rows in propagation.consistent_rows(network).items():
        assert propagation.allowed(found[edge]) == propagation.project(rows, network[edge].names)


def test_a_cycle_can_hide_a_contradiction():
    triangle = [tn.Tensor([[0, 1], [1, 0]], list(pair)) for pair in ("AB", "BC", "CA")]
    assert tn.contract(triangle).item() == 0
    assert possible_states(triangle, constraint_propagation(triangle)) == dict.fromkeys("ABC", (0, 1))


def test_signed_entries_do_not_cancel_a_possible_state():
    network = [tn.Tensor([1, 2], "A"), tn.Tensor([[1, 1], [-1, 1]], ["A", "B"]), tn.Tensor([1, 1], "B")]
    assert tn.contract(network, "B") == tn.Tensor([-1, 3], "B")
    assert possible_states(network, constraint_propagation(network))["B"] == (0, 1)


def test_states_keep_their_labels_and_order():
    size, free = tn.Variable("size", ["small", "medium", "large"]), tn.Variable("free", ["y", "n"])
    network = tn.TensorNetwork([tn.Tensor([1, 0, 5], size)], [free])
    assert possible_states(network, []) == {"free": ("y", "n"), "size": ("small", "large")}


def test_a_message_to_an_unknown_edge_is_refused():
    fact = tn.Tensor([0, 1], "A")
    with pytest.raises(UnknownNameError, match="'rule'"):
        local_supports({"fact": fact}, [Message("fact", "rule", fact)])

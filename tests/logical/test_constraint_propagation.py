import itertools

import pytest
from hypothesis import given

import tnformal as tn
from tests.oracle import propagation
from tnformal import strategies
from tnformal.errors import DimensionError
from tnformal.logical import constraint_propagation
from tnformal.logical.constraint_propagation import supports

SAME = [[1, 0], [0, 1]]


def last_messages(tensors, limit, schedule=None):
    messages = list(itertools.islice(constraint_propagation(tensors, schedule=schedule), limit + 1))
    assert len(messages) <= limit, "the run does not end"
    return {(message.sender, message.receiver): message.tensor for message in messages}


@pytest.mark.paper("algorithm-3")
@given(strategies.constraint_networks() | strategies.networks(), strategies.schedules())
def test_every_schedule_ends_at_the_same_fixed_point(network, schedule):
    shared = {(sender, receiver): names for sender, receiver, names in propagation.overlaps(network)}
    # A message changes at most once for each entry, and each change queues fewer directions than edges.
    changes = sum(network[sender].values.size for sender, _ in shared)
    last = last_messages(network, len(shared) + changes * len(network), schedule)
    assert all(tensor.is_boolean for tensor in last.values())
    found = {way: propagation.allowed(tensor, shared[way]) for way, tensor in last.items()}
    assert found == propagation.fixed_point(network)


@given(strategies.constraint_networks(), strategies.schedules())
def test_messages_only_lose_states(network, schedule):
    latest = {}
    for message in constraint_propagation(network, schedule=schedule):
        allowed = propagation.allowed(message.tensor)
        assert allowed <= latest.get((message.sender, message.receiver), allowed)
        latest[message.sender, message.receiver] = allowed


def test_a_message_that_went_too_early_is_sent_again():
    network = [tn.Tensor([1, 1], "B"), tn.Tensor(SAME, ["B", "A"]), tn.Tensor([0, 1], "A")]
    sent = [m.tensor.values.tolist() for m in constraint_propagation(network) if m.receiver == 0]
    assert (sent[0], sent[-1]) == ([1, 1], [0, 1])


def test_a_signed_triangle_ends():
    triangle = [
        tn.Tensor([[1, -1], [1, 0]], ["A", "B"]),
        tn.Tensor([[-1, 1], [0, 1]], ["B", "C"]),
        tn.Tensor([[-1, 0], [0, -1]], ["C", "A"]),
    ]
    assert [tensor.values.tolist() for tensor in last_messages(triangle, 6).values()] == [[1, 1]] * 6


def test_tiny_weights_are_not_taken_for_zero():
    network = [
        tn.Tensor([1e-300, 0.0], "A"),
        tn.Tensor([[1e-300, 0], [0, 1]], ["A", "B"]),
        tn.Tensor([1, 1], "B"),
    ]
    assert last_messages(network, 20)[1, 2] == tn.Tensor([1, 0], "B")


def test_messages_carry_labels_that_only_another_tensor_gives():
    light = tn.Variable("light", ["off", "on"])
    network = [tn.Tensor([0, 1], "light"), tn.Tensor([1, 1], light)]
    assert last_messages(network, 4)[0, 1] == tn.Tensor([0, 1], light)


def test_a_fact_crosses_a_chain_in_linearly_many_messages():
    length = 500
    chain = [tn.Tensor(SAME, [f"X{k}", f"X{k + 1}"]) for k in range(length)]
    last = last_messages([*chain, tn.Tensor([0, 1], f"X{length}")], 4 * length + 2)
    assert last[1, 0] == tn.Tensor([0, 1], "X1")


def test_edges_that_do_not_overlap_send_nothing():
    assert list(constraint_propagation([])) == []
    assert list(constraint_propagation([tn.Tensor([0, 1], "A"), tn.Tensor([1, 0], "B"), tn.Tensor(0)])) == []


def test_clashing_dimensions_are_refused():
    with pytest.raises(DimensionError, match="'A'"):
        list(constraint_propagation([tn.Tensor([1, 1], "A"), tn.Tensor([1, 1, 1], "A")]))


def test_the_schedule_picks_the_next_direction():
    network = [tn.Tensor([1, 1], "A"), tn.Tensor([1, 2], "A")]
    assert [message.sender for message in constraint_propagation(network, schedule=lambda waiting: -1)] == [
        1,
        0,
    ]


def test_supports_keep_a_variable_that_lies_in_no_tensor():
    assert list(supports(tn.TensorNetwork([tn.Tensor([1, 2], "A")], [tn.Variable("B")])).variables) == [
        "B",
        "A",
    ]

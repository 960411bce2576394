import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tnformal import Tensor, TensorNetwork
from tnformal.errors import InputError
from tnformal.foundations.messages import (
    DirectionQueue,
    Message,
    deliver,
    next_message,
    overlap,
    overlapping_edges,
)
from tnformal.strategies import hypergraphs, schedules

DIRECTIONS = st.lists(st.tuples(st.integers(0, 2), st.integers(0, 2)))
NETWORK = TensorNetwork(
    {"f": Tensor([1, 2], ["A"]), "g": Tensor([[1, 2], [3, 4]], ["A", "B"]), "h": Tensor([[5, 6]], ["C", "B"])}
)


def drain(queue):
    popped = []
    while queue:
        popped.append(queue.pop())
    return popped


@given(DIRECTIONS, schedules())
def test_each_direction_waits_once_under_any_schedule(directions, schedule):
    assert sorted(drain(DirectionQueue(directions, schedule))) == sorted(set(directions))


def test_the_oldest_goes_first_and_may_wait_again():
    queue = DirectionQueue([(0, 1), (1, 2), (2, 3)])
    assert queue.pop() == (0, 1)
    queue.extend([(0, 1), (1, 2)])
    assert drain(queue) == [(1, 2), (2, 3), (0, 1)]


def test_the_schedule_picks():
    assert drain(DirectionQueue([(0, 1), (1, 2)], lambda waiting: len(waiting) - 1)) == [(1, 2), (0, 1)]


@pytest.mark.parametrize("pick", [1, None, (0, 1)])
def test_a_schedule_that_picks_no_position(pick):
    with pytest.raises(InputError, match="the schedule picked"):
        DirectionQueue([(0, 1)], lambda waiting: pick).pop()


@given(hypergraphs())
def test_overlapping_edges_equal_a_search_over_pairs(graph):
    assert {key: sorted(others) for key, others in overlapping_edges(graph).items()} == {
        key: [other for other in graph.edges if other != key and set(edge) & set(graph.edges[other])]
        for key, edge in graph.edges.items()
    }


def test_an_overlap_is_in_the_order_of_the_sender():
    network = TensorNetwork([Tensor([[[1]]], ["A", "B", "C"]), Tensor([[1]], ["C", "A"])])
    assert (overlap(network, 0, 1), overlap(network, 1, 0)) == (("A", "C"), ("C", "A"))


def test_a_message_leaves_out_what_its_receiver_sent():
    inbox = {"f": Tensor([1, 10], ["A"]), "h": Tensor([100, 1000], ["B"])}
    assert core.entries(next_message(NETWORK, inbox, ("g", "h")), ["B"]) == {(0,): 31, (1,): 42}
    assert core.entries(next_message(NETWORK, inbox, ("g", "f")), ["A"]) == {(0,): 2100, (1,): 4300}


def test_the_latest_message_in_a_direction_is_delivered():
    old, new = Tensor([1, 1], ["A"]), Tensor([0, 1], ["A"])
    assert deliver(NETWORK, [Message("f", "g", old), Message("f", "g", new)]) == {
        "f": {},
        "g": {"f": new},
        "h": {},
    }

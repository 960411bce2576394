import ast
import re

import pytest
from hypothesis import given

from tests.oracle import trees
from tnformal import Tensor, TensorNetwork, Variable
from tnformal.errors import HypothesisError
from tnformal.foundations import Hypergraph
from tnformal.probabilistic import is_tree, tree_propagation
from tnformal.strategies import hypergraphs, networks, schedules, tree_networks


def links(*scopes):
    return [Tensor([[2, 1], [1, 2]], list(scope)) for scope in scopes]


@pytest.mark.paper("algorithm-1")
@given(tree_networks(max_edges=7), schedules())
def test_each_direction_is_sent_once_after_those_it_needs(network, schedule):
    unsent = trees.directions(trees.scopes_of(network))
    for message in tree_propagation(network, schedule=schedule):
        assert (message.sender, message.receiver) in unsent
        assert {a for a, b in unsent if b == message.sender} <= {message.receiver}
        unsent.remove((message.sender, message.receiver))
    assert not unsent


@pytest.mark.paper("algorithm-1")
@given(networks(hypergraphs(list("ABCDEFG"), max_order=2), max_dimension=1) | tree_networks(max_dimension=1))
def test_exactly_the_non_trees_are_refused_with_a_true_reason(network):
    scopes = trees.scopes_of(network)
    pairs = trees.directions(scopes)
    assert is_tree(network.hypergraph) == trees.is_tree(scopes)
    if trees.is_tree(scopes):
        assert len(list(tree_propagation(network))) == len(pairs)
        return
    with pytest.raises(HypothesisError) as refusal:
        next(tree_propagation(network))
    if apart := re.search(r"no path from edge (\d) to edge (\d)", str(refusal.value)):
        assert int(apart[2]) not in trees.reachable(int(apart[1]), pairs)
    else:
        assert_names_a_cycle(refusal.value, pairs)


@given(tree_networks(min_edges=3, max_edges=9, max_dimension=1))
def test_one_more_overlap_closes_a_cycle_that_is_named(network):
    scopes = trees.scopes_of(network)
    pairs = trees.directions(scopes)
    for a, b in [(a, b) for a in scopes for b in scopes if a < b and (a, b) not in pairs][:5]:
        closed = {key: [*scope, "new"] if key in (a, b) else scope for key, scope in scopes.items()}
        ones = {
            key: Tensor.from_slices([Variable(name, 1) for name in scope], [])
            for key, scope in closed.items()
        }
        with pytest.raises(HypothesisError) as refusal:
            next(tree_propagation(ones))
        assert_names_a_cycle(refusal.value, trees.directions(closed))


def assert_names_a_cycle(error, pairs):
    *cycle, last = map(ast.literal_eval, re.search("cycle ([^,;]+)", str(error))[1].split(" - "))
    assert last == cycle[0]
    assert len(set(cycle)) == len(cycle) >= 3
    assert set(zip(cycle, [*cycle[1:], last], strict=True)) <= pairs


@pytest.mark.parametrize(
    ("network", "culprit"),
    [
        (links("AB", "BC", "CA"), "cycle 0 - 1 - 2 - 0;"),
        (links("XA", "XB", "XC"), "cycle 0 - 1 - 2 - 0, as all three hold 'X'"),
        (links("AB", "CD"), "no path from edge 0 to edge 1"),
        (TensorNetwork(links("AB"), [Variable("C")]), "'C' lies in no edge"),
        (
            links(*([f"X{k}", f"X{(k + 1) % 3000}"] for k in range(3000))),
            r"cycle (\d+ - ){8}\.\.\. - \d+ - 0;",
        ),
    ],
)
def test_refusals_name_the_culprit(network, culprit):
    with pytest.raises(HypothesisError, match=culprit):
        next(tree_propagation(network))


def test_the_schedule_picks_the_next_direction():
    chain = links("AB", "BC", "CD")
    assert [(m.sender, m.receiver) for m in tree_propagation(chain)] == [(0, 1), (2, 1), (1, 2), (1, 0)]
    newest_first = tree_propagation(chain, schedule=lambda waiting: len(waiting) - 1)
    assert [(m.sender, m.receiver) for m in newest_first] == [(2, 1), (1, 0), (0, 1), (1, 2)]


def test_without_overlaps_there_are_no_messages():
    assert is_tree(Hypergraph([]))
    assert list(tree_propagation([])) == list(tree_propagation(links("AB"))) == []


@pytest.mark.parametrize(("length", "shortened"), [(11, False), (12, True)])
def test_only_a_long_cycle_is_shortened(length, shortened):
    with pytest.raises(HypothesisError) as refusal:
        next(tree_propagation(links(*([f"X{k}", f"X{(k + 1) % length}"] for k in range(length)))))
    assert ("..." in str(refusal.value)) == shortened

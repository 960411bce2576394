import math

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis.errors import InvalidArgument

from tests.oracle import trees
from tnformal.strategies import tree_networks


def overlaps(network):
    """The dimensions that each two neighbors share."""
    pairs = trees.directions(trees.scopes_of(network))
    return [[v.dimension for v in network[a].variables if v.name in network[b].names] for a, b in pairs]


def degrees(network):
    senders = [sender for sender, _ in trees.directions(trees.scopes_of(network))]
    return [senders.count(key) for key in network]


HARD_CASES = {
    "an overlap of two dimensions": lambda network: any(sorted(dims) == [2, 3] for dims in overlaps(network)),
    "dimension 1": lambda network: any(1 in dims for dims in overlaps(network)),
    "a branching": lambda network: max(degrees(network)) >= 3,
    "a long path": lambda network: degrees(network).count(2) >= 2,
    "one edge": lambda network: len(network) == 1,
    "zeros and signs": lambda network: any(
        (t.values == 0).any() and t.values.min() < 0 for t in network.tensors
    ),
}


@given(tree_networks(min_edges=2, max_edges=6, max_states=50))
def test_networks_are_trees_within_their_bounds(network):
    assert trees.is_tree(trees.scopes_of(network))
    assert 2 <= len(network) <= 6
    assert max(map(len, overlaps(network))) <= 2
    assert math.prod(variable.dimension for variable in network.variables.values()) <= 50


@pytest.mark.parametrize("case", HARD_CASES)
def test_hard_cases_are_reached(case):
    assert find(
        tree_networks(), HARD_CASES[case], settings=settings(phases=[Phase.generate], derandomize=True)
    )


def test_bad_bounds_are_refused():
    with pytest.raises(InvalidArgument, match="max_overlap"):
        find(tree_networks(max_overlap=0), bool)

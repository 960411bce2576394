import itertools
import math

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis.errors import InvalidArgument

from tnformal.strategies import decomposition_hypergraphs


def arrows(graph):
    """For each neuron that feeds another, the nodes that it feeds and the inputs that the two share."""
    for a, b in itertools.permutations(graph.neurons.values(), 2):
        if fed := [node for node in a.outputs if node in b.inputs]:
            yield fed, [node for node in a.inputs if node in b.inputs]


def varying(nodes):
    return sum(node.dimension > 1 for node in nodes)


HARD_CASES = {
    "a skip connection": lambda graph: any(varying(fed) and varying(shared) for fed, shared in arrows(graph)),
    "two nodes fed at once": lambda graph: any(varying(fed) == 2 for fed, _ in arrows(graph)),
    "several outputs": lambda graph: varying(graph.outputs) >= 3,
    "a constant": lambda graph: any(not neuron.inputs for neuron in graph.neurons.values()),
    "three inputs to a neuron": lambda graph: any(varying(n.inputs) == 3 for n in graph.neurons.values()),
    "mixed dimensions": lambda graph: {node.dimension for node in graph.nodes.values()} == {1, 2, 3},
}


@given(decomposition_hypergraphs(min_neurons=2, max_neurons=3, max_fan_in=2, max_states=50))
def test_hypergraphs_keep_their_bounds(graph):
    assert 2 <= len(graph.neurons) <= 3
    assert all(len(neuron.inputs) <= 2 and len(neuron.outputs) <= 2 for neuron in graph.neurons.values())
    assert math.prod(node.dimension for node in graph.nodes.values()) <= 50


@pytest.mark.parametrize("case", HARD_CASES)
def test_hard_cases_are_reached(case):
    unshrunk = settings(phases=[Phase.generate], derandomize=True)
    assert find(decomposition_hypergraphs(), HARD_CASES[case], settings=unshrunk)


def test_bad_bounds_are_refused():
    with pytest.raises(InvalidArgument, match="min_neurons"):
        find(decomposition_hypergraphs(min_neurons=0), bool)

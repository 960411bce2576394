import random
from fractions import Fraction

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from tests.oracle import core
from tnformal import Variable
from tnformal.strategies import hypergraphs, networks, schedules, statistics, tensors, variable_lists
from tnformal.strategies.foundations import BOOLEAN_ENTRIES, NONNEGATIVE_ENTRIES, POSITIVE_ENTRIES


def scopes(network):
    return [set(tensor.names) for tensor in network.tensors]


def pairs(items):
    return [(a, b) for k, a in enumerate(items) for b in items[:k]]


def dimensions(network):
    return {variable.dimension for variable in network.variables.values()}


def entries(network):
    return [entry for tensor in network.tensors for entry in core.entries(tensor).values()]


HARD_CASES = {
    "an edge of three variables": (networks(), lambda n: any(len(scope) == 3 for scope in scopes(n))),
    "an edge of four on request": (hypergraphs(max_order=4), lambda g: 4 in map(len, g.edges.values())),
    "an edge of none": (networks(), lambda n: set() in scopes(n)),
    "mixed dimensions, 1 among them": (networks(), lambda n: dimensions(n) == {1, 2, 3}),
    "zeros and negatives": (networks(), lambda n: 0 in entries(n) and min(entries(n)) < 0),
    "fractions": (networks(), lambda n: Fraction in map(type, entries(n))),
    "an overlap of two": (networks(), lambda n: any(len(a & b) == 2 and a != b for a, b in pairs(scopes(n)))),
    "a repeated edge": (networks(), lambda n: any(a and a == b for a, b in pairs(scopes(n)))),
    "a node in three edges": (hypergraphs(), lambda g: any(len(g.edges_at(node)) >= 3 for node in g.nodes)),
    "a node in no edge": (hypergraphs(), lambda g: any(not g.edges_at(node) for node in g.nodes)),
    "axes out of order": (networks(), lambda n: any(list(t.names) != sorted(t.names) for t in n.tensors)),
    "labels beside numbers": (variable_lists(), lambda vs: {type(v.states[0]) for v in vs} == {int, str}),
    "a scalar": (tensors(), lambda t: not t.names),
    "an asymmetric matrix": (
        tensors([Variable("A"), Variable("B")]),
        lambda t: t.values[0, 1] != t.values[1, 0],
    ),
    "a constant head": (statistics(), lambda s: any(head.dimension == 1 for head in s.heads)),
    "a head with a negative value": (statistics(), lambda s: any(-1 in head.states for head in s.heads)),
    "a schedule that picks from the middle": (schedules(), lambda pick: 0 < pick(range(100)) < 99),
}


@pytest.mark.parametrize("case", HARD_CASES)
def test_a_hundred_cases_reach(case):
    strategy, is_hard = HARD_CASES[case]
    budget = settings(max_examples=100, phases=[Phase.generate], database=None)
    assert is_hard(find(strategy, is_hard, settings=budget, random=random.Random(0)))


@given(variable_lists(min_size=2, max_size=3, min_dimension=2, max_dimension=5, prefix="V"))
def test_variables_keep_their_bounds(variables):
    assert [variable.name for variable in variables] in (["V0", "V1"], ["V0", "V1", "V2"])
    assert all(2 <= variable.dimension <= 5 for variable in variables)


@given(*(tensors(entries=pool) for pool in (POSITIVE_ENTRIES, NONNEGATIVE_ENTRIES, BOOLEAN_ENTRIES)))
def test_entries_come_from_their_pool(positive, nonnegative, boolean):
    assert min(core.entries(positive).values()) > 0
    assert min(core.entries(nonnegative).values()) >= 0
    assert set(core.entries(boolean).values()) <= {0, 1}


@given(hypergraphs(["a", "b", "c"], min_edges=2, max_edges=3, max_order=2), st.data())
def test_networks_lie_on_their_hypergraph(graph, data):
    assert graph.nodes == ("a", "b", "c")
    assert len(graph.edges) in (2, 3)
    assert max(map(len, graph.edges.values())) <= 2
    network = data.draw(networks(st.just(graph), max_dimension=2))
    assert {key: tensor.names for key, tensor in network.items()} == graph.edges
    assert dimensions(network) <= {1, 2}


@given(statistics())
def test_statistics_are_functions_onto_their_heads(statistic):
    assert set(core.contract(statistic.cores, statistic.arguments).values()) == {1}
    assert all(0 not in core.contract(statistic.cores, [head]).values() for head in statistic.heads)


@given(schedules(), st.integers(1, 9))
def test_schedules_pick_a_waiting_position(schedule, waiting):
    assert schedule([(k, k + 1) for k in range(waiting)]) in range(waiting)


@pytest.mark.parametrize(
    "strategy",
    [
        variable_lists(min_size=3, max_size=2),
        variable_lists(min_dimension=0),
        hypergraphs(min_edges=-1),
        hypergraphs(max_order=-1),
        statistics(max_heads=0),
    ],
)
def test_bounds_out_of_order_are_refused(strategy):
    with pytest.raises(InvalidArgument, match="need"):
        find(strategy, lambda _: True)

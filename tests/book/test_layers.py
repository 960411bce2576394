from itertools import combinations, pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from book.layers import LANE, ancestors, layout, reduced


@st.composite
def graphs(draw):
    names = draw(st.permutations("abcdefg"))
    return {name: [other for other in names[:i] if draw(st.booleans())] for i, name in enumerate(names)}


@given(graphs(), st.sets(st.sampled_from("abcdefg")))
def test_the_reduction_keeps_the_paths_and_needs_each_edge(graph, kept):
    small = reduced(graph, sorted(kept))
    assert ancestors(small) == {node: ancestors(graph)[node] & kept for node in kept}
    for node, others in small.items():
        for other in others:
            assert other not in ancestors(small | {node: set(others) - {other}})[node]


@settings(max_examples=15)
@given(graphs())
def test_edges_run_down_and_pass_through_no_node(graph):
    places, routes = layout(graph, width=2)
    assert set(routes) == {(other, node) for node in graph for other in graph[node]}
    for (x, row), (other_x, other_row) in combinations(places.values(), 2):
        assert row != other_row or abs(x - other_x) > 0.999
    for (source, target), route in routes.items():
        assert (route[0], route[-1]) == (places[source], places[target])
        assert all(b[1] == a[1] + 1 for a, b in pairwise(route))
        for x, row in route[1:-1]:
            assert all(abs(x - node_x) > 0.499 + LANE / 2 for node_x, r in places.values() if r == row)

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import probabilistic as oracle
from tnformal.errors import LimitError
from tnformal.foundations import Hypergraph
from tnformal.probabilistic import clique_capturing, clique_closure, is_clique_capturing
from tnformal.strategies import hypergraphs

PAIRS = list(itertools.combinations("ABCDEF", 2))
GRAPHS = hypergraphs(min_edges=0, max_edges=7) | st.lists(st.sampled_from(PAIRS), min_size=4).map(Hypergraph)


@pytest.mark.paper("definition-14")
@given(GRAPHS)
def test_clique_capturing_equals_a_search_over_subsets(graph):
    assert is_clique_capturing(graph) == oracle.is_clique_capturing(graph)


@pytest.mark.paper("definition-14")
@given(GRAPHS)
def test_the_closure_adds_only_the_edges_that_it_needs(graph):
    closure = clique_closure(graph)
    assert oracle.is_clique_capturing(closure)
    assert oracle.cliques(closure) == oracle.cliques(graph)
    assert graph.edges.items() <= closure.edges.items()
    for added in closure.edges.keys() - graph.edges.keys():
        others = [scope for key, scope in closure.edges.items() if key != added]
        assert not any(set(closure.edges[added]) <= set(scope) for scope in others)


def test_new_edges_take_free_keys():
    closure = clique_closure(Hypergraph({2: ["A"], "e": ["B"]}, nodes=["C"]))
    assert closure.edges == {2: ("A",), "e": ("B",), 3: ("C",)}


def test_long_chains_and_large_edges_need_no_recursion():
    names = [f"X{k}" for k in range(10_000)]
    assert is_clique_capturing(Hypergraph(itertools.pairwise(names)))
    assert is_clique_capturing(Hypergraph([names[:1200]]))


def test_a_closure_past_the_limit_is_refused(monkeypatch):
    graph = Hypergraph([f"X{i}", f"X{j}"] for i, j in itertools.combinations(range(9), 2) if i // 3 != j // 3)
    monkeypatch.setattr(clique_capturing, "MAX_ADDED_EDGES", 27)
    assert len(clique_closure(graph).edges) == len(graph.edges) + 27
    monkeypatch.setattr(clique_capturing, "MAX_ADDED_EDGES", 26)
    with pytest.raises(LimitError, match="more than 26"):
        clique_closure(graph)


def test_a_closure_that_is_far_too_large_is_refused_without_listing_it(monkeypatch):
    monkeypatch.setattr(clique_capturing, "MAX_ADDED_EDGES", 3)
    with pytest.raises(LimitError):
        clique_closure(
            Hypergraph([[str(a), str(b)] for a in range(60) for b in range(a) if a // 3 != b // 3])
        )

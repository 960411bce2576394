import pickle

import pytest
from hypothesis import given

from tnformal.errors import DimensionError, InputError, UnknownNameError
from tnformal.foundations import Hypergraph
from tnformal.strategies import hypergraphs


@given(hypergraphs())
def test_incidence_equals_a_search_over_the_edges(graph):
    for node in graph.nodes:
        keys = [key for key, edge in graph.edges.items() if node in edge]
        assert list(graph.edges_at(node)) == keys
        assert sorted(graph.neighbors(node)) == sorted({v for key in keys for v in graph.edges[key]} - {node})


def test_listed_nodes_come_first_and_need_no_edge():
    graph = Hypergraph({"e": ["A", "B"], "f": ["A", "B"]}, ["C", "B"])
    assert (graph.nodes, graph.edges_at("A"), graph.edges_at("C")) == (("C", "B", "A"), ("e", "f"), ())


def test_a_hypergraph_is_a_value():
    edges = {"e": ["A"]}
    graph = Hypergraph(edges, ["B"])
    edges["e"].append("C")
    assert {graph, pickle.loads(pickle.dumps(graph))} == {Hypergraph({"e": ["A"]}, ["B"])}
    assert graph != Hypergraph({"e": ["B"]}, ["B", "A"])


def test_a_node_twice_in_one_edge():
    with pytest.raises(DimensionError, match="edge 1 lists the node 'B' twice"):
        Hypergraph([["A"], ["B", "B"]])


@pytest.mark.parametrize("edges", [3, "AB", [3], [[0, 1]]])
def test_what_is_no_list_of_edges(edges):
    with pytest.raises(InputError):
        Hypergraph(edges)


@pytest.mark.parametrize("node", ["Z", ["A"]])
def test_an_unknown_node(node):
    with pytest.raises(UnknownNameError, match="unknown node"):
        Hypergraph([["A"]]).neighbors(node)


def test_hashes_tell_nodes_apart():
    assert hash(Hypergraph([["A"]])) != hash(Hypergraph([["B"]]))

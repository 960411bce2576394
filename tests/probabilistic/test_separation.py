import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import probabilistic as oracle
from tnformal.errors import HypothesisError, UnknownNameError
from tnformal.foundations import Hypergraph
from tnformal.probabilistic import separates
from tnformal.strategies import hypergraphs

NODES = list("ABCDEF")


@pytest.mark.paper("definition-13")
@given(
    hypergraphs(NODES, min_edges=3, max_edges=7), st.lists(st.sampled_from("-c-cab"), min_size=4, max_size=4)
)
def test_separation_equals_a_search_over_paths(graph, roles):
    first, second, blocked = (
        [n for n, r in zip(NODES, ["a", "b", *roles], strict=True) if r == k] for k in "abc"
    )
    assert separates(graph, first, second, blocked) == oracle.separates(graph, first, second, blocked)


def test_a_long_chain_is_cut_by_any_inner_node():
    chain = Hypergraph([[f"X{k}", f"X{k + 1}"] for k in range(10_000)])
    assert not separates(chain, "X0", "X10000")
    assert separates(chain, "X0", "X10000", given="X9999")
    assert separates(chain, [], "X1")


def test_the_sets_must_be_disjoint_sets_of_nodes():
    graph = Hypergraph([["A", "B"]])
    with pytest.raises(HypothesisError, match="'A' is listed twice"):
        separates(graph, "A", "B", given="A")
    with pytest.raises(UnknownNameError, match="'Q'"):
        separates(graph, "A", "Q")

import itertools
import math

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tests.oracle import probabilistic as oracle
from tnformal import Tensor, Variable, contract, normalize
from tnformal.errors import DimensionError, HypothesisError
from tnformal.foundations import Hypergraph
from tnformal.probabilistic import markov_factors
from tnformal.strategies import clique_capturing_hypergraphs, markov_networks, tensors
from tnformal.strategies.foundations import POSITIVE_ENTRIES

CYCLE = Hypergraph([["A", "B"], ["B", "C"], ["C", "D"], ["D", "A"]])
GRAPHS = (
    clique_capturing_hypergraphs(list("ABC")) | clique_capturing_hypergraphs(list("ABCD")) | st.just(CYCLE)
)


def joint_of(model):
    return normalize(model.network, list(model.variables))


@pytest.mark.paper("theorem-1")
@given(markov_networks(GRAPHS, max_dimension=2))
def test_every_separation_of_a_markov_network_is_an_independence(model):
    assert oracle.is_markov(joint_of(model), model.network.hypergraph)


@pytest.mark.paper("theorem-1")
@given(GRAPHS, st.sampled_from([2, 1, 0]), st.data())
def test_factors_exist_exactly_when_every_separation_is_an_independence(graph, extra, data):
    # Factors on the edges, and up to two more that may break a separation.
    strangers = [
        pair for pair in itertools.combinations(graph.nodes, 2) if not oracle.share_edge(graph, *pair)
    ]
    scopes = [*graph.edges.values(), *data.draw(st.permutations(strangers))[:extra]]
    variables = {node: Variable(node, ["x", "y", "z"] if node == "A" else 2) for node in graph.nodes}
    drawn = [
        data.draw(tensors(list(map(variables.get, scope)), entries=POSITIVE_ENTRIES)) for scope in scopes
    ]
    joint = normalize(drawn, data.draw(st.permutations(graph.nodes)))
    if oracle.is_markov(joint, graph):
        factors = markov_factors(joint, graph)
        assert factors.hypergraph.edges == graph.edges
        assert core.contract(factors, joint.names) == core.entries(joint)
    else:
        with pytest.raises(HypothesisError, match="share no edge, but are dependent"):
            markov_factors(joint, graph)


@given(markov_networks(clique_capturing_hypergraphs(list("ABC")), entries=POSITIVE_ENTRIES), st.data())
def test_an_edge_gets_the_terms_that_it_is_the_first_to_hold(model, data):
    graph, joint = model.network.hypergraph, joint_of(model)
    reference = data.draw(st.sampled_from(core.assignments(core.domains(joint))))
    taken = set()
    for factor in markov_factors(joint, graph, reference).tensors:
        scopes = set(oracle.subsets(sorted(factor.names))) - taken
        taken |= scopes
        terms = {scope: oracle.interaction(joint, scope, reference) for scope in scopes}
        for x in core.assignments(core.domains(factor)):
            assert factor[x] == math.prod(term[tuple(map(x.get, scope))] for scope, term in terms.items())


def test_positivity_is_needed():
    """Moussouris's example: uniform on 8 states of a cycle, Markov, yet no product of edge factors."""
    states = [tuple(int((k - i) % 8 < 4) for i in range(4)) for k in range(8)]
    joint = Tensor.from_slices(CYCLE.nodes, [(1, dict(zip(CYCLE.nodes, x, strict=True))) for x in states])
    assert oracle.is_markov(joint, CYCLE)
    # Each edge sees all its states, so its factor could have no zero, and neither could the product.
    assert all(all(core.contract(joint, scope).values()) for scope in CYCLE.edges.values())
    with pytest.raises(HypothesisError, match="must be positive"):
        markov_factors(joint, CYCLE)


def test_clique_capturing_is_needed():
    triangle = Hypergraph(itertools.combinations("ABC", 2))
    joint = Tensor([[[1, 1], [1, 1]], [[1, 1], [1, 2]]], ["A", "B", "C"])
    assert oracle.is_markov(joint, triangle)
    # In a product of factors on pairs, the term of all three would be 1.
    assert oracle.interaction(joint, joint.names, dict.fromkeys("ABC", 0))[1, 1, 1] == 2
    with pytest.raises(HypothesisError, match=r"no edge holds \['A', 'B', 'C'\]"):
        markov_factors(joint, triangle)


@pytest.mark.parametrize("entries", [(0.3, 1e-200, 1e200, 0.7), sympy.symbols("a:d", positive=True)])
def test_extreme_floats_and_symbols_factor(entries):
    chain = Hypergraph([["A", "B"], ["B", "C"]])
    joint = contract(
        [Tensor([entries[:2], entries[2:]], scope) for scope in chain.edges.values()], chain.nodes
    )
    assert contract(markov_factors(joint, chain), chain.nodes).is_close(joint)


def test_slight_dependencies_may_add_up():
    names = list("ABCDE")
    pair = [[1.0, 1.0], [1.0, 1 + 5e-10]]
    joint = contract([Tensor(pair, scope) for scope in itertools.combinations(names, 2)], names)
    with pytest.raises(HypothesisError, match="add up"):
        markov_factors(joint, Hypergraph(names))


def test_the_nodes_must_be_the_variables():
    with pytest.raises(DimensionError, match=r"\['B'\]"):
        markov_factors(Tensor([1, 2], [Variable("A")]), Hypergraph([["B"]]))


def test_the_factors_keep_the_order_of_the_variables():
    factors = markov_factors(Tensor([[1, 2], [3, 6]], ["A", "B"]), Hypergraph([["B"], ["A"]]))
    assert list(factors.variables) == ["A", "B"]

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tests.oracle import probabilistic as oracle
from tnformal import Tensor
from tnformal.errors import HypothesisError
from tnformal.foundations import Hypergraph
from tnformal.probabilistic import conditional_factors, is_conditionally_independent
from tnformal.strategies import independence_queries, networks
from tnformal.strategies.foundations import POSITIVE_ENTRIES


@pytest.mark.paper("definition-11")
@given(independence_queries())
def test_conditional_independence_is_independence_in_every_slice(query):
    joint, first, second, condition = query
    states = core.assignments({name: joint.variable(name).states for name in condition})
    verdict = is_conditionally_independent(*query)
    assert verdict == all(oracle.is_rank_one(joint.slice(state), first, second) for state in states)
    assert verdict == oracle.is_independent(*query)


@st.composite
def sparse_models(draw):
    scopes = st.lists(st.sampled_from(["AC", "BC", "DC", "BD", "AB", "AD", "ABD"]), max_size=3)
    graphs = scopes.map(lambda edges: Hypergraph([list(edge) for edge in [*"ABCD", *edges]]))
    network = draw(networks(graphs, entries=POSITIVE_ENTRIES, max_dimension=2))
    return [*network.tensors, *draw(st.sampled_from([[], [_agreement(network, "B", "D")]]))]


def _agreement(network, one, other):
    """A factor with zeros, under which the rules must hold too."""
    axes = [network.variable(one), network.variable(other)]
    return Tensor([[int(i == j) for j in range(axes[1].dimension)] for i in range(axes[0].dimension)], axes)


@pytest.mark.paper("definition-11")
@given(sparse_models())
def test_the_semi_graphoid_rules(model):
    def holds(first, second, condition):
        return is_conditionally_independent(model, list(first), list(second), list(condition))

    whole = holds("A", "BD", "C")
    assert whole == holds("BD", "A", "C")
    # Left to right: decomposition and weak union. Right to left: contraction.
    assert whole == (holds("A", "B", "C") and holds("A", "D", "BC"))


@pytest.mark.paper("corollary-1")
@given(independence_queries())
def test_three_factors_give_back_the_distribution_exactly_under_independence(query):
    joint, first, second, condition = query
    names = first + second + condition
    independent = oracle.is_independent(*query)
    assert (oracle.three_factor_product(*query) == core.entries(joint, names)) == independent
    if independent:
        factors = conditional_factors(*query)
        assert core.contract(factors, names) == core.entries(joint, names)
        scopes = [(first, condition), (second, condition), (condition, ())]
        assert [core.entries(factor) for factor in factors] == [
            core.normalize(joint, *scope) for scope in scopes
        ]
    else:
        with pytest.raises(HypothesisError, match=r"'A0'.* dependent given"):
            conditional_factors(*query)


def test_a_dependence_in_a_very_unlikely_slice_counts():
    joint = Tensor([[[1e200, 1e200], [1e200, 1e200]], [[1e-200, 0], [0, 1e-200]]], ["C", "A", "B"])
    assert not is_conditionally_independent(joint, "A", "B", "C")

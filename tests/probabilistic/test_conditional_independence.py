import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tests.oracle import probabilistic as oracle
from tnformal import Tensor, Variable
from tnformal.errors import HypothesisError
from tnformal.probabilistic import conditional_factors, is_conditionally_independent
from tnformal.strategies import independence_queries, tensors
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
    """Factors on the bits A, B, C and D. In some, B equals D: the rules must hold with zeros too."""
    scopes = draw(
        st.lists(st.sampled_from(["AB", "AD", "ABD", "AC", "BC", "DC", "BD"]), min_size=1, max_size=3)
    )
    factors = [
        draw(tensors([Variable(name) for name in scope], entries=POSITIVE_ENTRIES))
        for scope in [*"ABCD", *scopes]
    ]
    return factors + draw(st.sampled_from([[], [Tensor([[1, 0], [0, 1]], ["B", "D"])]]))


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

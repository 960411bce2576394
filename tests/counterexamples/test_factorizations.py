"""The counterexamples in the written proofs of the commutation rule and of the factorization results."""

from fractions import Fraction

import pytest

from tnformal import Tensor, Variable, contract, normalize
from tnformal.errors import HypothesisError
from tnformal.foundations import CompActNet, Statistic
from tnformal.probabilistic import (
    as_compactnets,
    interaction,
    interaction_terms,
    is_conditionally_independent,
    is_sufficient,
)

CONSTANT = Statistic.from_functions({"Y": lambda x: 0}, [Variable("X")])


@pytest.mark.parametrize(("kept", "value"), [(["A"], 5), ([], 9), (["A", Variable("B")], 10)])
def test_a_part_must_keep_the_shared_variables_and_no_foreign_one(kept, value):
    vector = Tensor([1, 2], ["A"])
    assert contract([vector, vector]).item() == 5
    assert contract([contract(vector, kept), vector]).item() == value


def test_a_tensor_with_a_zero_has_no_interaction_terms():
    with pytest.raises(HypothesisError, match="must be positive"):
        interaction_terms(Tensor([0, 1], ["A"]), {"A": 0})


def test_independence_within_the_set_does_not_make_its_term_one():
    parity = Tensor([[[3, 1], [1, 3]], [[1, 3], [3, 1]]], ["A", "B", "C"])
    assert is_conditionally_independent(parity, "A", "B", [])
    assert not is_conditionally_independent(parity, "A", "B", "C")
    assert interaction(parity, ["A", "B"])[{"A": 1, "B": 1}] == 9


def test_the_posterior_at_an_impossible_sample_is_no_function_of_a_sufficient_statistic():
    joint = Tensor([[1, 0], [0, 0]], ["X", "Z"])
    assert is_sufficient(joint, CONSTANT, "Z")
    posterior = normalize(joint, ["Z"], given=["X"])
    assert posterior.slice({"X": 0}).values.tolist() == [1, 0]
    assert posterior.slice({"X": 1}).values.tolist() == [Fraction(1, 2)] * 2


def test_sufficiency_under_a_prior_with_a_zero_says_nothing_of_that_member():
    family = Tensor([[1, 0], [0, 1]], ["X", "Z"])
    assert is_sufficient(contract([family, Tensor([1, 0], ["Z"])], ["X", "Z"]), CONSTANT, "Z")
    with pytest.raises(HypothesisError, match="not sufficient"):
        as_compactnets(family, CONSTANT, "Z")


def test_a_family_needs_its_base_measure():
    family = Tensor([[1], [2]], ["X", "Z"]) / 3
    (member,) = as_compactnets(family, CONSTANT, "Z").values()
    assert member.distribution() == Tensor([1, 2], ["X"]) / 3
    assert CompActNet(member.statistic, member.activation).distribution() == Tensor([1, 1], ["X"]) / 2


def test_a_zero_activation_would_break_the_converse_for_families():
    members = [
        CompActNet(CONSTANT, Tensor([xi], ["Y"]), Tensor([1, 2], ["X"])).distribution() for xi in (1, 0)
    ]
    assert members == [Tensor([1, 2], ["X"]) / 3, Tensor([1, 1], ["X"]) / 2]
    family = Tensor([member.values.tolist() for member in members], ["Z", "X"])
    assert not is_sufficient(family / 2, CONSTANT, "Z")

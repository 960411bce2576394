import pytest
from hypothesis import given

from tests.oracle import core
from tnformal import Tensor, contract
from tnformal.errors import DimensionError, EntryError, UnknownNameError, ZeroProbabilityError
from tnformal.probabilistic import conditional, marginal
from tnformal.probabilistic.marginals import reciprocal
from tnformal.strategies import independence_queries


@pytest.mark.paper("definition-9")
@given(independence_queries())
def test_marginals_and_conditionals_obey_the_chain_rule_and_bayes_rule(query):
    joint, first, second, rest = query
    assert core.entries(marginal(joint, second + first)) == core.contract(joint, second + first)
    assert core.entries(conditional(joint, first, rest)) == core.normalize(joint, first, rest)

    chain = [
        marginal(joint, rest),
        conditional(joint, second, rest),
        conditional(joint, first, second + rest),
    ]
    assert core.contract(chain, joint.names) == core.entries(joint)

    prior, likelihood = marginal(joint, first), conditional(joint, rest, first)
    assert core.normalize([prior, likelihood], first, rest) == core.entries(conditional(joint, first, rest))


def test_a_network_of_any_positive_sum_stands_for_its_distribution():
    network = [Tensor([1, 3], ["A"]), Tensor([[1, 1], [0, 2]], ["A", "B"])]
    assert 8 * marginal(network, "B") == Tensor([1, 7], ["B"])


def test_reciprocals_do_not_overflow():
    tensor = Tensor([0.0, 2.0**-1070, 4.0], ["A"])
    assert contract([tensor, reciprocal(tensor)], "A") == Tensor([0, 1, 1], ["A"])


@pytest.mark.parametrize(
    ("entries", "condition", "error", "culprit"),
    [
        ([[1, -1], [1, 3]], (), EntryError, "negative"),
        ([[0, 0], [0, 0]], "B", ZeroProbabilityError, "weight 0"),
        ([[1, 1], [1, 1]], "C", UnknownNameError, "'C'"),
        ([[1, 1], [1, 1]], "A", DimensionError, "'A'"),
    ],
)
def test_bad_input_is_refused(entries, condition, error, culprit):
    with pytest.raises(error, match=culprit):
        conditional(Tensor(entries, ["A", "B"]), "A", condition)


def test_a_reciprocal_keeps_zeros():
    assert 2 * reciprocal(Tensor([0, 2], "A")) == Tensor([0, 1], "A")

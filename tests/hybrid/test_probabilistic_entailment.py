import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import hybrid, logical
from tnformal import HybridLogicNetwork, strategies
from tnformal.errors import ZeroProbabilityError
from tnformal.hybrid import hard_formula, probabilistically_entails


def exact_exp(weight):
    """Any positive factor will do for the theorem, and an exact one lets the test compare with 1."""
    return 2**weight


@pytest.mark.paper("theorem-10")
@given(strategies.hybrid_logic_networks(weights=st.integers(0, 800)), strategies.formulas(), st.data())
@pytest.mark.filterwarnings("ignore:.*fair coin")
def test_probability_one_is_entailment_by_the_hard_formula(model, formula, data):
    # A rule of the network, or a weaker one, is entailed where the rule is hard, and seldom otherwise.
    position = data.draw(st.integers(0, len(model.formulas) - 1))
    rule = model.formulas[position] if model.hard.get(position, 1) else ~model.formulas[position]
    for query in formula, rule, rule | formula:
        assert probabilistically_entails(model, query) == (hybrid.probability(model, query, exact_exp) == 1)


@given(strategies.hybrid_logic_networks())
def test_the_hard_formula_is_the_support(model):
    for state in hybrid.states(model.atoms):
        assert logical.value(hard_formula(model), state) == (hybrid.mass(model, state) > 0)


@pytest.mark.parametrize("weight", [10, 800])
@pytest.mark.filterwarnings("ignore:.*fair coin")
def test_no_weight_makes_a_formula_certain(weight):
    model = HybridLogicNetwork.from_rules(soft={"a": weight})
    assert [probabilistically_entails(model, f) for f in ("a", "not a", "b or not b")] == [False, False, True]


def test_contradictory_hard_rules_are_refused():
    with pytest.raises(ZeroProbabilityError, match="not x and x"):
        probabilistically_entails(HybridLogicNetwork(["x", "x"], hard={0: 0, 1: 1}), "x")

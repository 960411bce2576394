import math
import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import core, hybrid
from tnformal import HybridLogicNetwork, strategies
from tnformal.errors import DimensionError, EntryError, InputError, UnknownNameError, ZeroProbabilityError
from tnformal.foundations import CompActNet
from tnformal.hybrid import hard_formula
from tnformal.logical import truth_table
from tnformal.probabilistic import ExponentialFamily

# Logarithms of fractions are weights whose distribution is exact.
exact_weights = st.sampled_from([sympy.log(sympy.Rational(ratio)) for ratio in ("2", "3", "1/5", "1", "7/2")])
factors = st.sampled_from([1, 2, 5, Fraction(1, 3)])


@pytest.mark.paper("definition-21")
@given(strategies.hybrid_logic_networks(weights=exact_weights))
def test_the_distribution_is_the_oracles(model):
    assert core.entries(model.distribution(), model.atoms) == hybrid.distribution(model, sympy.exp)


@given(strategies.hybrid_logic_networks(), strategies.formulas())
@pytest.mark.filterwarnings("ignore:.*fair coin")
def test_a_formulas_probability_is_the_oracles(model, formula):
    assert model.probability(formula) == pytest.approx(hybrid.probability(model, formula), rel=1e-12, abs=0)


@pytest.mark.paper("definition-21")
@given(strategies.hybrid_logic_networks(), st.data())
def test_parameters_come_back_from_rescaled_activations(model, data):
    rescaled = [data.draw(factors) * vector for vector in model.activations]
    back = HybridLogicNetwork.from_activations(model.formulas, rescaled, atoms=model.atoms)
    assert (back.formulas, back.hard, back.atoms) == (model.formulas, model.hard, model.atoms)
    assert back.weights == pytest.approx([0 if k in model.hard else w for k, w in enumerate(model.weights)])


@pytest.mark.paper("definition-21")
@given(st.lists(st.tuples(factors, factors | st.just(0)).flatmap(st.permutations), max_size=4))
def test_activations_come_back_up_to_a_factor(pairs):
    model = HybridLogicNetwork.from_activations([f"x{k}" for k in range(len(pairs))], pairs)
    for pair, vector in zip(pairs, model.activations, strict=True):
        shares = (vector.values / vector.values.sum()).tolist()
        assert shares == pytest.approx([entry / sum(pair) for entry in pair], rel=1e-12, abs=0)


@pytest.mark.paper("definition-21")
@given(strategies.hybrid_logic_networks(weights=st.just(0)))
def test_hard_rules_alone_are_logic(model):
    assert tn.contract(model.network, model.atoms) == truth_table(hard_formula(model), model.atoms)


@pytest.mark.paper("definition-21")
@given(strategies.hybrid_logic_networks())
def test_weights_alone_are_an_exponential_family(model):
    soft = HybridLogicNetwork(model.formulas, weights=model.weights, atoms=model.atoms)
    assert soft.distribution().is_close(ExponentialFamily(soft.statistic).distribution(soft.weights))
    assert model.distribution().is_close(CompActNet(model.statistic, model.activations).distribution())


@pytest.mark.parametrize("weight", [800, 800.0, 1e6])
@pytest.mark.filterwarnings("ignore:.*fair coin")
def test_a_large_weight_neither_overflows_nor_makes_a_rule_hard(weight):
    model = HybridLogicNetwork.from_rules(soft={"a": weight})
    assert model.markov_network.log_partition() == pytest.approx(weight, rel=1e-14)
    assert model.probability("not a") > 0
    assert model.probability("b", given="not a") == 0.5
    assert HybridLogicNetwork.from_activations("a", model.activations).weights == pytest.approx([weight])


def test_large_weights_cancel():
    model = HybridLogicNetwork(["a", "a", "not a"], weights=[800, -1600, -800])
    assert model.probability("a") == pytest.approx(0.5)


def test_a_weight_under_a_hard_rule():
    model = HybridLogicNetwork.from_rules(hard="a or b", soft={"a": sympy.log(2)})
    assert model.markov_network.partition() == 5
    assert [model.probability(query) for query in "ab"] == [Fraction(4, 5), Fraction(3, 5)]
    assert model.probability("a", given=["b", "a or b"]) == Fraction(2, 3)


def test_symbolic_weights_come_back():
    model = HybridLogicNetwork(["a", "a or b"], hard={1: 1}, weights=[sympy.Symbol("w", real=True), 0])
    assert HybridLogicNetwork.from_activations(model.formulas, model.activations) == model


def test_no_formula_is_the_uniform_distribution():
    assert 2 * HybridLogicNetwork([], atoms=["a"]).distribution() == tn.Tensor([1, 1], "a")


def test_a_network_is_a_value():
    hard = {0: 1}
    model = HybridLogicNetwork(["a or b", "a"], hard=hard, weights=[0, 0.5], atoms=["c"])
    hard[1] = 0
    assert model.markov_network.most_probable()["a"] == 1
    assert {model} == {pickle.loads(pickle.dumps(model))}
    assert model != HybridLogicNetwork(model.formulas, weights=model.weights, atoms=model.atoms)


@pytest.mark.filterwarnings("ignore:.*fair coin")
def test_no_state_no_distribution():
    with pytest.raises(ZeroProbabilityError):
        HybridLogicNetwork(["a", "a"], hard={0: 0, 1: 1}).distribution()
    with pytest.raises(ZeroProbabilityError, match="not a"):
        HybridLogicNetwork.from_rules(hard="a").probability("b", given="not a")


@pytest.mark.parametrize(
    ("options", "error", "culprit"),
    [
        ({"weights": [1]}, DimensionError, "2 formulas"),
        ({"weights": 3}, InputError, "int"),
        ({"weights": {0: 1, 1: 2}}, InputError, "dict"),
        ({"weights": [0, math.nan]}, EntryError, "a or b"),
        ({"weights": [0, math.inf]}, EntryError, "a or b"),
        ({"weights": [0, "1"]}, EntryError, "a or b"),
        ({"hard": ["a"]}, InputError, "from_rules"),
        ({"hard": {2: 1}}, UnknownNameError, "position 2"),
        ({"hard": {1: 2}}, EntryError, "a or b"),
        ({"atoms": [3]}, InputError, "not 3"),
        ({"atoms": [tn.Variable("die", 6)]}, DimensionError, "die"),
    ],
)
def test_bad_parameters_are_refused(options, error, culprit):
    with pytest.raises(error, match=culprit):
        HybridLogicNetwork(["a", "a or b"], **options)


@pytest.mark.parametrize(
    ("vector", "error"), [((0, 0), EntryError), ((1, -1), EntryError), ((1, 2, 3), DimensionError)]
)
def test_bad_activations_are_refused(vector, error):
    with pytest.raises(error, match="a or b"):
        HybridLogicNetwork.from_activations("a or b", [vector])


def test_the_keys_of_the_network():
    assert list(HybridLogicNetwork("a or b").network) == [("computation", 0), ("activation", 0)]


def test_an_error_says_which_kind_of_number_is_wrong():
    with pytest.raises(DimensionError, match="one weight for"):
        HybridLogicNetwork("a", weights=[])
    with pytest.raises(DimensionError, match="one activation for"):
        HybridLogicNetwork.from_activations("a", [])

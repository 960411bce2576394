"""SymPy's constants are numbers, and floats keep their range beside its symbols."""

import math
from fractions import Fraction

import pytest
import sympy

import tnformal as tn
from tnformal.engine import exp
from tnformal.errors import EntryError, ZeroProbabilityError

x = sympy.Symbol("x")


def vectors(*rows):
    return [tn.Tensor(row, ["a"]) for row in rows]


def is_near(expression, expected):
    return abs(sympy.sympify(expression).subs(x, 2) / expected - 1) < 1e-12


@pytest.mark.parametrize("weight", [400.0, -400.0, 5000.0])
def test_large_weights_beside_a_symbolic_one(weight):
    model = tn.HybridLogicNetwork(["a", "a or b", "c"], weights=[weight, weight, x])
    expected = 1 / (1 + math.exp(-2))
    assert is_near(model.probability("c"), expected)
    assert is_near(model.markov_network.marginals()["c"][{"c": 1}], expected)
    assert is_near(model.markov_network.marginal(["c"])[{"c": 1}], expected)
    assert is_near(tn.normalize(model.network, ["c"])[{"c": 1}], expected)


@pytest.mark.parametrize("power", [-200, 200])
@pytest.mark.parametrize("position", range(3))
def test_floats_beside_a_symbol_neither_underflow_nor_overflow(power, position):
    rows = [[10.0**power] * 2] * 2
    rows.insert(position, [x, 1])
    model = tn.MarkovNetwork(vectors(*rows))
    assert is_near(model.partition(), 3 * sympy.Integer(10) ** (2 * power))
    assert is_near(model.marginals()["a"][{"a": 1}], 1 / 3)
    assert is_near(tn.normalize(model.network, ["a"])[{"a": 1}], 1 / 3)


def test_long_integers_and_fractions_meet_floats_beside_a_symbol():
    assert is_near(tn.contract(vectors([10**400, 1], [1e-300, 0.0], [1, x])).item(), 1e100)
    tensors = vectors([Fraction(1, 3), 1], [exp(800.0), 0.0], [1, x])
    assert is_near(tn.contract(tensors).item(), sympy.exp(800) / 3)


def test_entrywise_sums_beside_a_symbol_do_not_overflow():
    table = tn.Tensor([[1e308, x], [1e308, 1]], ["a", "b"])
    assert is_near((table + table)[{"a": 0, "b": 0}], 2 * sympy.Integer(10) ** 308)
    assert is_near(tn.normalize(table, ["a"], given=["b"])[{"a": 0, "b": 0}], 0.5)


@pytest.mark.parametrize(
    ("row", "best"),
    [
        ([x.subs(x, 2), 1], 0),
        ([sympy.Integer(10**30), sympy.Integer(10**30 + 1)], 1),
        ([sympy.Rational(1, 3), sympy.Rational(1, 3) + sympy.Rational(1, 10**30)], 1),
        ([3.14, sympy.pi, sympy.Float(3.1)], 1),
        ([sympy.exp(-2001), sympy.exp(-2000), 0], 1),
        ([sympy.log(6) - sympy.log(2) - sympy.log(3), sympy.exp(-20000)], 1),
    ],
)
def test_the_most_probable_state_among_constants(row, best):
    assert tn.MarkovNetwork(vectors(row)).most_probable() == {"a": best}


@pytest.mark.parametrize("weight", [sympy.log(3), sympy.sqrt(2), sympy.Rational(1, 2), sympy.Float(0.3)])
def test_a_constant_weight_draws_as_its_float_does(weight):
    exact, rounded = (
        tn.HybridLogicNetwork(["a"], weights=[w]).markov_network for w in (weight, float(weight))
    )
    assert exact.sample(200, seed=0)["a"].tolist() == rounded.sample(200, seed=0)["a"].tolist()


def test_sums_of_constants_stay_exact():
    model = tn.MarkovNetwork(vectors([sympy.sqrt(2), 1]))
    assert model.partition() == sympy.sqrt(2) + 1
    assert model.marginals()["a"][{"a": 1}] == 1 / (sympy.sqrt(2) + 1)


@pytest.mark.parametrize("query", [tn.MarkovNetwork.most_probable, lambda model: model.sample(1)])
@pytest.mark.parametrize(
    ("entry", "error", "words"),
    [
        (x + 1, EntryError, "symbolic in x; substitute"),
        (1 + sympy.I, EntryError, "no real number"),
        (sympy.Integer(0), ZeroProbabilityError, "probability 0"),
    ],
)
def test_what_is_no_weight_is_refused(query, entry, error, words):
    with pytest.raises(error, match=words):
        query(tn.MarkovNetwork(vectors([entry, 0])))

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from tnformal.engine.arithmetic.entries import as_entries, is_zero
from tnformal.engine.arithmetic.symbolic import vanishes
from tnformal.errors import EntryError

x, y = sympy.symbols("x y")


def combinations(parts):
    pairs = st.tuples(parts, parts)
    return (
        pairs.map(lambda pair: pair[0] + pair[1])
        | pairs.map(lambda pair: pair[0] * pair[1])
        | pairs.filter(lambda pair: sympy.cancel(pair[1]) != 0).map(lambda pair: pair[0] / pair[1])
    )


leaves = st.sampled_from([x, y, -x, x + 1, (x - y) ** 2, sympy.Integer(2), sympy.Rational(-2, 3)])
expressions = st.recursive(leaves, combinations, max_leaves=5)


@given(expressions, expressions)
def test_agrees_with_cancelling(one, other):
    assert vanishes(one - other) is (sympy.cancel(one - other) == 0)


@given(expressions, expressions)
def test_another_form_of_the_same_function_leaves_zero(one, other):
    zero = one - sympy.cancel(one)
    assume(not vanishes(other))
    assert vanishes(zero)
    assert vanishes(zero**2 / other)
    assert not vanishes(zero + other)


@pytest.mark.parametrize("part", [sympy.exp(x), sympy.sqrt(2), sympy.sqrt(x), sympy.Float(0.5), sympy.pi])
def test_other_expressions_are_left_to_sympy(part):
    zero = (part + y) ** 2 - part**2 - 2 * part * y - y**2
    assert vanishes(zero) is None
    assert is_zero(zero)
    assert not is_zero(zero + part)


def test_symbols_of_one_name_stay_apart():
    assert not vanishes(x - sympy.Symbol("x", positive=True))


@pytest.mark.parametrize("entry", [sympy.nan, sympy.zoo, sympy.Symbol("x") + sympy.oo])
def test_an_expression_that_is_not_finite_is_refused(entry):
    with pytest.raises(EntryError, match="must be finite"):
        as_entries([1, entry])

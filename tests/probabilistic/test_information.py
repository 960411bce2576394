from fractions import Fraction

import mpmath
import pytest
import sympy
from hypothesis import given

from tests.oracle import probabilistic as oracle
from tests.probabilistic.test_sufficiency import meets_the_definition, names
from tnformal import Tensor
from tnformal.errors import HypothesisError
from tnformal.probabilistic import factorize, information_loss, mutual_information
from tnformal.strategies import independence_queries, parametric_models


def has_factors(model):
    try:
        factorize(*model)
    except HypothesisError:
        return False
    return True


@pytest.mark.paper("theorem-11")
@given(parametric_models(max_parameters=2))
def test_no_loss_sufficiency_and_factorization_agree(model):
    joint, statistic, _ = model
    sample, heads, parameters = map(names, (statistic.arguments, statistic.heads, model.parameter))
    whole = oracle.mutual_information(joint, parameters, sample)
    kept = oracle.mutual_information([joint, *statistic.cores], parameters, heads)
    loss = information_loss(*model)
    assert loss == pytest.approx(whole - kept, abs=1e-12)
    assert loss >= 0
    assert (loss == 0) == meets_the_definition(*model) == has_factors(model)


@given(independence_queries(max_given=1))
def test_mutual_information_is_a_difference_of_entropies(query):
    expected = pytest.approx(oracle.mutual_information(*query), abs=1e-12)
    assert mutual_information(*query) == expected
    assert mutual_information(1e-300 * query.joint, *query[1:]) == expected


@pytest.mark.parametrize("n", [10, 200, 300, 10**6, 10**30])
def test_a_faint_dependence_keeps_its_digits(n):
    with mpmath.workdps(100):
        joint = [mpmath.mpf(count) / (4 * n + 1) for count in (n, n, n, n + 1)]
        side = [joint[0] + joint[1], joint[2] + joint[3]]
        expected = float(sum(p * mpmath.log(p) for p in joint) - 2 * sum(p * mpmath.log(p) for p in side))
    computed = mutual_information(Tensor([[n, n], [n, n + 1]], ["A", "B"]), "A", "B")
    assert computed == pytest.approx(expected, rel=1e-9, abs=0)


def test_symbols_give_an_expression():
    z = sympy.Symbol("z", positive=True)
    information = mutual_information(Tensor([[z, 0], [0, 1 - z]], ["A", "B"]), "A", "B")
    assert sympy.simplify(information - z * sympy.log(1 / z) - (1 - z) * sympy.log(1 / (1 - z))) == 0
    assert mutual_information(Tensor([[z, z], [1, 1]], ["A", "B"]), "A", "B") == 0


@pytest.mark.parametrize(
    "excess", [Fraction(9, 10**4), Fraction(-9, 10**4), Fraction(1, 10**9), Fraction(1, 10)]
)
def test_a_slight_dependence_has_all_its_digits(excess):
    table = [[1 + excess, 9 - excess], [9 - excess, 81 + excess]]
    with mpmath.workdps(60):
        cells = zip([*table[0], *table[1]], [1, 9, 9, 81], strict=True)
        expected = (
            sum(
                p * mpmath.log(p / q)
                for p, q in ((mpmath.mpf(p.numerator) / p.denominator, q) for p, q in cells)
            )
            / 100
        )
    found = mutual_information(Tensor(table, ["A", "B"]), "A", "B")
    assert found == pytest.approx(float(expected), rel=1e-10, abs=0)

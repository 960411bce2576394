"""The counterexamples in the written proof of when Algorithm 4 converges, in exact arithmetic."""

from itertools import islice

import pytest
from sympy import Rational, exp, log

from tnformal.errors import HypothesisError
from tnformal.hybrid import HybridLogicNetwork, has_finite_weights, moment_matching

HALF = Rational(1, 2)


def test_a_mean_that_is_not_admissible_has_no_first_step():
    with pytest.raises(HypothesisError, match="a always holds"):
        list(moment_matching(["a", "a"], [1, HALF]))


def test_a_step_that_ignores_the_hard_rules_misses_the_mean():
    *_, right = moment_matching(["a or b", "a"], [1, HALF])
    *_, alone = moment_matching(["a"], [HALF], atoms=["a", "b"])
    wrong = HybridLogicNetwork(["a or b", "a"], hard={0: 1}, weights=[0, *alone.model.weights])
    assert (right.model.weights[1], right.model.probability("a")) == (-log(2), HALF)
    assert (wrong.weights[1], wrong.probability("a")) == (0, Rational(2, 3))


def test_the_means_may_converge_while_the_weights_do_not():
    formulas = ["a", "a and b"]
    assert not has_finite_weights(formulas, [HALF, HALF])
    models = {step.sweep: step.model for step in islice(moment_matching(formulas, [HALF, HALF]), 1 + 6 * 2)}
    for k in range(1, 7):
        assert [exp(weight) for weight in models[k].weights] == [Rational(1, k), 2 * k + 1]
        assert [models[k].probability(f) for f in formulas] == [Rational(k + 1, 2 * k + 1), HALF]


def test_the_rate_is_no_better_than_geometric():
    steps = moment_matching(["a or b", "a", "b"], [1, Rational(3, 4), Rational(3, 4)])
    models = {step.sweep: step.model for step in islice(steps, 1 + 5 * 2)}
    assert [exp(models[k].weights[2]) for k in range(6)] == [Rational(2 * 9**k, 9**k + 1) for k in range(6)]


def test_other_hard_formulas_may_be_as_good():
    (start,) = moment_matching(["a", "a or b"], [1, 1])
    fewer = HybridLogicNetwork(["a", "a or b"], hard={0: 1})
    assert start.model.hard == {0: 1, 1: 1}
    assert fewer.distribution().values.tolist() == start.model.distribution().values.tolist()


def test_of_two_equal_formulas_the_first_takes_all_the_weight():
    *_, last = moment_matching(["a", "a"], [Rational(3, 4)] * 2)
    assert (last.sweep, last.model.weights) == (2, (log(3), 0))

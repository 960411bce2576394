import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import hybrid
from tnformal import strategies
from tnformal.errors import HypothesisError, InputError, ZeroProbabilityError
from tnformal.hybrid import HybridLogicNetwork, empirical_means, fit_means
from tnformal.hybrid.rules.rule import Rule
from tnformal.hybrid.rules.rules_file import parse_rules
from tnformal.logical import exactly_one, holds

both_methods = pytest.mark.parametrize("method", ["lbfgs", "amm"])


def fit_columns(text, columns, **options):
    rules = parse_rules(text)
    formulas = [rule.formula for rule in rules]
    rows = np.column_stack([holds(formula, columns) for formula in formulas])
    return fit_means(rules, empirical_means(formulas, columns), rows=rows, **options)


def weights(fit):
    return [rule.weight for rule in fit.rules]


@pytest.mark.paper("algorithm-4")
@given(strategies.learning_problems(max_formulas=4), st.sampled_from([0, 0.05]))
def test_both_methods_reach_the_optimum_or_say_that_there_is_none(problem, l2):
    formulas, columns = problem
    means = hybrid.means(formulas, columns)
    rows = [hybrid.values(formulas, row) for row in hybrid.rows(columns)]
    exists = bool(l2) or hybrid.is_matchable(formulas, means)
    default = fit_means(formulas, means, rows=rows, l2=l2)
    amm = fit_means(formulas, means, rows=rows, l2=l2, method="amm", max_iterations=5000 if exists else 20)
    for fit in default, amm:
        assert fit.converged == exists == (fit.reason is None)
        assert [rule.hard for rule in fit.rules] == [mean in (0, 1) for mean in means]
        assert fit.rates == hybrid.means(fit.model.formulas, columns)
        rates = [hybrid.probability(fit.model, rule.formula) for rule in fit.rules]
        assert fit.model_rates == pytest.approx(rates)
        assert fit.mean_log_likelihood == pytest.approx(-hybrid.loss(fit.model, columns))
        assert all(later <= earlier + 1e-12 for earlier, later in pairwise(fit.losses))
        if exists or fit is default:
            pulled = [rate + l2 * (weight or 0) for rate, weight in zip(rates, weights(fit), strict=True)]
            assert pulled == pytest.approx(fit.rates, abs=1e-8)
    if exists:
        assert amm.losses[-1] == pytest.approx(default.losses[-1], abs=1e-12)


@both_methods
def test_no_finite_weights_still_gives_nearly_the_limit(method):
    columns = {"a": [1, 1, 0, 0], "b": [1, 1, 0, 1], "c": [1, 0, 0, 0]}
    fit = fit_columns("?: a\n?: c\n?: a and b", columns, method=method, max_iterations=1000)
    assert not fit.converged
    assert "no finite weights" in fit.reason
    assert "of `a` (line 1), `a and b` (line 3)," in fit.reason
    limit = fit.model.markov_network.marginal(["a", "b"]).values.ravel()
    assert limit == pytest.approx([1 / 4, 1 / 4, 0, 1 / 2], abs=1e-6 if method == "lbfgs" else 1e-3)


def test_no_finite_weights_from_means_alone():
    assert "no finite weights" in fit_means(["a", "a and b"], [0.5, 0.5]).reason
    assert fit_means(["a", "a and b"], [0.5, 0.5], l2=1e-3).converged


def test_data_against_a_rule():
    assert weights(fit_columns("?: a", {"a": [1, 1, 1, 0]})) == pytest.approx([math.log(3)])
    with pytest.raises(HypothesisError, match=r"hard rule `a` \(line 2\) has the mean 3/4"):
        fit_columns("# always\na", {"a": [1, 1, 1, 0]})


def test_hardness_is_exact():
    columns = {"a": [1] * 49, "b": [0] * 49}
    assert str(fit_columns("?: a  # kept\n?: a and b\n", columns, l2=1).rules) == "a  # kept\nnot (a and b)\n"
    fit = fit_means(["a", "b"], [1 - Fraction(1, 10**30), Fraction(1, 10**30)], rows=[[1, 0], [0, 1], [1, 1]])
    assert fit.converged
    assert weights(fit) == pytest.approx([30 * math.log(10), -30 * math.log(10)])


@both_methods
def test_keep_soft(method):
    fit = fit_means(["a", "b or not b"], [1, 1], l2=0.1, keep_soft=True, method=method)
    assert fit.converged
    assert weights(fit) == pytest.approx([10 * (1 - fit.model.probability("a")), 0])


@both_methods
def test_a_given_weight_stays_unless_refitted(method):
    text, columns = "2.50: a\n?: a and b\n", {"a": [1, 1, 0, 0], "b": [1, 1, 0, 1]}
    fit = fit_columns(text, columns, method=method)
    assert fit.converged
    assert str(fit.rules).startswith("2.50: a\n")
    assert fit.model.probability("a and b") == pytest.approx(0.5)
    assert fit.mean_log_likelihood == pytest.approx(-hybrid.loss(fit.model, columns))
    assert fit_means(parse_rules(text), [0.5, 0.5], method=method).converged
    assert not fit_columns(text, columns, method=method, refit=True, max_iterations=50).converged


@both_methods
def test_redundant_formulas(method):
    text = "exactly_one(a, b, c)\n?: a\n?: b\n?: c\n?: a\n?: a or not a\n?: not b\n?: a or c"
    fit = fit_columns(text, {"a": [1, 1, 1, 0, 0], "b": [0, 0, 0, 1, 0], "c": [0, 0, 0, 0, 1]}, method=method)
    assert fit.converged
    assert fit.model_rates == pytest.approx(fit.rates)


@both_methods
def test_running_out_of_iterations(method):
    shares = []
    fit = fit_means(
        ["a", "b", "a and b"], [0.5, 0.5, 0.45], method=method, max_iterations=3, progress=shares.append
    )
    assert (fit.converged, len(fit.losses), shares[-1]) == (False, 4, 1)
    assert "ran out" in fit.reason
    assert fit.losses[0] == pytest.approx(math.log(4))


def test_converged_means_matched_to_the_last_digits():
    formulas, means = ["a", "b", "a and b"], [0.5, 0.5, 0.45]
    assert fit_means(formulas, means, tolerance=1e-14).model_rates == pytest.approx(means, abs=1e-14, rel=0)
    assert fit_means(formulas, means, tolerance=1e-14).converged


@both_methods
@pytest.mark.parametrize("l2", [0, 0.1])
@pytest.mark.parametrize(
    ("formulas", "means"),
    [
        (["a", "a and b"], [0.5, 0.6]),
        (["a", "a and b"], [0.5, 0.500001]),
        (["a", "not a"], [0.5, 0.6]),
        (["a", "a or b"], [1, 0.5]),
        (["a or not a"], [0.5]),
    ],
)
def test_means_that_no_distribution_has(formulas, means, l2, method):
    with pytest.raises(HypothesisError, match=f"no distribution.*`{formulas[-1]}`"):
        fit_means(formulas, means, l2=l2, method=method, max_iterations=100)


def test_hard_means_that_contradict_each_other():
    with pytest.raises(ZeroProbabilityError, match="a and b"):
        fit_means(["a", "a and b"], [0, 1])


@both_methods
def test_weights_are_recovered_from_samples(method):
    soft = {"a": -0.7, "a -> c": 1.2, "c xor d": 0.5, "b and d": -1.0, "d or e": 0.0}
    columns = HybridLogicNetwork.from_rules(hard="a or b", soft=soft).markov_network.sample(200_000, seed=0)
    fit = fit_columns("\n".join(f"?: {formula}" for formula in ["a or b", *soft]), columns, method=method)
    assert fit.converged
    assert fit.rules[0].hard
    assert weights(fit)[1:] == pytest.approx(list(soft.values()), abs=0.03)


def test_nothing_to_fit():
    assert fit_means([], []).mean_log_likelihood == 0
    assert fit_columns("a or b", {"a": [1], "b": [0]}).mean_log_likelihood == pytest.approx(-math.log(3))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "bfgs"}, "lbfgs"),
        ({"l2": math.nan}, "L2"),
        ({"keep_soft": True}, "L2"),
        ({"tolerance": 0}, "tolerance"),
        ({"max_iterations": 1.5}, "iterations"),
        ({"rows": [[0, 1]]}, "shape"),
        ({"rows": [[0], [2]]}, "0 and 1"),
        ({"rows": [[1]]}, "`a`"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        fit_means("a", [0.5], **options)


@both_methods
def test_no_iteration_where_none_is_allowed_or_needed(method):
    assert fit_means("a", [0.75], method=method, max_iterations=0).losses == (math.log(2),)
    assert fit_means("a", [0.5], method=method).losses == (math.log(2),)


@both_methods
@pytest.mark.parametrize("l2", [1e-4, 0.5, 30])
def test_the_last_loss_has_the_penalty(method, l2):
    fit = fit_means("a", [0.9], method=method, l2=l2)
    (weight,) = weights(fit)
    assert fit.losses[-1] == pytest.approx(math.log1p(math.exp(weight)) - 0.9 * weight + l2 / 2 * weight**2)
    assert fit.model_rates[0] + l2 * weight == pytest.approx(0.9, abs=1e-12)
    assert fit.losses[1] == pytest.approx(fit.losses[-1], abs=1e-14)  # one weight takes one step


def test_a_reason_names_eight_rules_and_counts_the_rest():
    names = list("abcdefghij")
    with pytest.raises(HypothesisError, match=r"`h` and 2 more$"):
        fit_means(
            parse_rules("").decided([*map(Rule, names), Rule(exactly_one(names), hard=True)]),
            [0.2] * 10 + [1],
            max_iterations=0,
        )


def test_an_infinite_penalty_or_tolerance_is_refused():
    for option in "l2", "tolerance":
        with pytest.raises(InputError, match="inf"):
            fit_means("a", [0.5], **{option: math.inf})


@pytest.mark.parametrize("rate", [0.3, 1e-6])
def test_lbfgs_takes_few_iterations_at_any_scale(rate):
    fit = fit_means(["a", "b", "a and b", "c"], [rate, 0.5, 0.9 * rate, 0.2])
    assert fit.converged
    assert len(fit.losses) <= 25


def test_progress_is_the_share_of_the_digits_that_are_won():
    shares = []
    fit = fit_means(["a", "b", "a and b"], [0.5, 0.5, 0.45], progress=shares.append)
    assert len(shares) == len(fit.losses) - 1
    assert shares == sorted(shares)
    assert 0 < shares[0] < 0.2 < shares[-2] < shares[-1] == 1


def test_a_rule_that_never_holds_has_the_rate_of_its_negation():
    assert fit_means(["a", "b"], [0, 0.25]).rates == (1, 0.25)


def test_a_given_weight_of_zero_stays_zero():
    fit = fit_means(parse_rules("0: a\n?: a and b"), [0.5, 0.4])
    assert weights(fit) == pytest.approx([0, math.log(2)])


def test_a_penalty_on_a_formula_that_seldom_holds():
    fit = fit_means("a and b and c", [0.3], l2=0.1, method="amm")
    assert fit.converged
    assert fit.model_rates[0] + 0.1 * weights(fit)[0] == pytest.approx(0.3)

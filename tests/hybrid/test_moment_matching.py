import math
from fractions import Fraction
from itertools import dropwhile, pairwise, takewhile

import numpy as np
import pytest
import sympy
from hypothesis import assume, example, given

from tests.oracle import hybrid
from tnformal import strategies
from tnformal.errors import (
    DimensionError,
    EntryError,
    HypothesisError,
    InputError,
    TnformalWarning,
    ZeroProbabilityError,
)
from tnformal.hybrid import has_finite_weights, moment_matching
from tnformal.logical import atom

A, B = atom("a"), atom("b")


def first_sweeps(count, formulas, means, **options):
    steps = moment_matching(formulas, means, max_sweeps=count + 1, **options)
    return list(takewhile(lambda step: step.sweep <= count, steps))


@pytest.mark.paper("algorithm-4")
@given(strategies.learning_problems())
def test_each_step_matches_its_moment_and_never_raises_the_loss(problem):
    formulas, columns = problem
    means = hybrid.means(formulas, columns)
    steps = first_sweeps(2, formulas, means, atoms=list(columns))
    assert steps[0].model.hard == {k: mean for k, mean in enumerate(means) if mean in (0, 1)}
    assert [step.position for step in steps if step.sweep == 1] == [
        k for k, m in enumerate(means) if 0 < m < 1
    ]
    for before, step in pairwise(steps):
        assert hybrid.probability(step.model, formulas[step.position]) == pytest.approx(means[step.position])
        assert hybrid.loss(step.model, columns) <= hybrid.loss(before.model, columns) + 1e-12


@pytest.mark.paper("algorithm-4")
@given(strategies.learning_problems())
def test_the_weights_converge_exactly_when_a_network_matches(problem):
    formulas, columns = problem
    means = hybrid.means(formulas, columns)
    matchable = hybrid.is_matchable(formulas, means)
    assert has_finite_weights(formulas, means) == matchable
    sweeps = 2000 if matchable else 32
    steps = first_sweeps(sweeps, formulas, means, tolerance=1e-6)
    if matchable:
        assert steps[-1].sweep < sweeps
        assert [hybrid.probability(steps[-1].model, f) for f in formulas] == pytest.approx(means, abs=1e-5)
    else:
        assert steps[-1].sweep == sweeps
        # Weights that run off grow like the logarithm of the sweep, so each doubling moves them as far again.
        weights = {step.sweep: step.model.weights for step in steps}
        first, second = math.dist(weights[8], weights[16]), math.dist(weights[16], weights[32])
        assert second > max(0.1, 0.8 * first)


def rate_near(model):
    """By how much a sweep shrinks a small error: it is Gauss-Seidel's method on the covariance matrix."""
    soft = [k for k in range(len(model.formulas)) if k not in model.hard]
    covariance = np.array(hybrid.covariance(model), dtype=float)[np.ix_(soft, soft)]
    sweep = -np.linalg.solve(np.tril(covariance), np.triu(covariance, 1))
    # Each dependence among the formulas adds the eigenvalue 1, in a direction that no step takes.
    return np.sort(abs(np.linalg.eigvals(sweep)))[np.linalg.matrix_rank(covariance, tol=1e-9) - 1]


@pytest.mark.paper("algorithm-4")
@given(strategies.learning_problems())
@example(([A, B, A & B], {"a": [0, 0, 1, 1, 1], "b": [0, 1, 0, 1, 1]}))
@example(([A, A & B, A & ~B], {"a": [0, 1, 1, 1], "b": [0, 0, 1, 1]}))
def test_the_weights_near_their_limit_at_a_geometric_rate(problem):
    formulas, columns = problem
    means = hybrid.means(formulas, columns)
    assume(any(0 < mean < 1 for mean in means) and hybrid.is_matchable(formulas, means))
    models = {step.sweep: step.model for step in moment_matching(formulas, means, tolerance=1e-10)}
    limit = models[max(models)]
    assert [hybrid.probability(limit, formula) for formula in formulas] == pytest.approx(means, abs=1e-9)
    rate = rate_near(limit)
    assert rate < 0.99
    # The rate is that of small errors, and a repeated eigenvalue may hold them back for a while.
    errors = [math.dist(model.weights, limit.weights) for model in models.values()]
    for k, error in enumerate(dropwhile(lambda error: error > 0.01, errors)):
        assert error <= 0.1 * (rate + (1 - rate) / 10) ** k + 1e-12


def test_the_marginal_is_taken_under_the_hard_rules():
    *_, last = moment_matching(["a or b", "a"], [1, sympy.Rational(1, 2)])
    assert (last.sweep, last.marginal.values.tolist(), last.model.weights) == (2, [1, 2], (0, -sympy.log(2)))


def test_a_symbolic_mean():
    mean = sympy.Symbol("mu", positive=True)
    *_, last = moment_matching(["a or b"], [mean])
    assert last.sweep == 2
    assert sympy.cancel(last.model.probability("a or b")) == mean


def test_without_finite_weights_the_steps_shrink_and_the_weights_grow():
    *_, last = moment_matching(["a", "a and b"], [0.5, 0.5], tolerance=0.01)
    assert last.sweep == 101
    assert last.model.weights == pytest.approx([-math.log(101), math.log(203)])
    assert last.model.distribution().values.ravel() == pytest.approx([0.25, 0.25, 0, 0.5], abs=0.01)


def test_a_mean_next_to_one_stays_soft():
    *_, last = moment_matching("a", [1 - Fraction(1, 10**400)])
    assert (last.model.hard, last.model.weights) == ({}, pytest.approx([400 * math.log(10)]))


def test_hard_rules_alone_need_no_step():
    (start,) = moment_matching(["a", "b"], [1.0, 0])
    assert (start.sweep, start.model.hard) == (0, {0: 1, 1: 0})


@pytest.mark.parametrize(
    ("means", "options", "error", "culprit"),
    [
        ([1, 0.5], {}, HypothesisError, "a or b always holds"),
        ([0.5, 0], {}, HypothesisError, "a never holds"),
        ([1, 0], {}, ZeroProbabilityError, "a and not"),
        ([0.5, 1.5], {}, EntryError, "a or b is 1.5"),
        ([0.5, -0.5], {}, EntryError, "a or b is -0.5"),
        ([0.5, math.nan], {}, EntryError, "a or b"),
        ([0.5], {}, DimensionError, "2 formulas"),
        ([0.5, 0.75], {"tolerance": math.nan}, InputError, "tolerance"),
        ([0.5, 0.75], {"max_sweeps": 1.5}, InputError, "max_sweeps"),
    ],
)
def test_bad_input_is_refused(means, options, error, culprit):
    with pytest.raises(error, match=culprit):
        list(moment_matching(["a", "a or b"], means, **options))


def test_no_sweep_leaves_the_start():
    with pytest.warns(TnformalWarning, match="a still 0.25 off"):
        assert [step.sweep for step in moment_matching("a", [0.75], max_sweeps=0)] == [0]


@pytest.mark.parametrize("half", [0.5, Fraction(1, 2), sympy.Rational(1, 2)])
def test_sweeps_that_run_out_say_how_far_off_the_means_are(half):
    # After k sweeps, `a` has the probability (k + 1) / (2k + 1).
    with pytest.warns(
        TnformalWarning, match="of a still 0.1 off; allow more sweeps, or use fit_means"
    ) as seen:
        list(moment_matching(["c", "a", "a and b"], [half] * 3, max_sweeps=2))
    assert [warning.filename for warning in seen] == [__file__]


def test_sweeps_that_run_out_on_a_symbolic_mean():
    odds = sympy.Symbol("r", positive=True)
    with pytest.warns(TnformalWarning, match="of a still unmatched"):
        list(moment_matching(["a", "a and b"], [sympy.S.Half, odds / (2 + 2 * odds)], max_sweeps=1))


@pytest.mark.parametrize("mean", [0.3, sympy.Rational(1, 3), sympy.Symbol("mu", positive=True)])
def test_a_last_sweep_that_matches_the_means_is_quiet(mean):
    *_, last = moment_matching(["a or b", "a"], [1, mean], tolerance=0, max_sweeps=1)
    assert last.sweep == 1


def test_a_tolerance_of_zero_stops_when_nothing_moves():
    *_, last = moment_matching("a", [0.75], atoms=["b"], tolerance=0)
    assert (last.sweep, last.model.atoms) == (2, ("b", "a"))


def test_a_marginal_counts_the_states_of_an_atom_that_no_formula_has():
    *_, last = moment_matching("a", [0.75], atoms=["b"])
    assert last.marginal.values.tolist() == [2, 2]

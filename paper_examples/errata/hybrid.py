"""Errata A2, A4, B2, B4 and B5: Hybrid Logic Networks and how they are fitted."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product

import tnformal as tn
from paper_examples.errata.comparison import Comparison
from paper_examples.ex24_moment_matching import printed_loss
from tnformal.hybrid import empirical_means, hard_formula, has_finite_weights, loss, moment_matching
from tnformal.logical import entails, is_satisfiable


def sign_of_the_loss() -> Iterator[Comparison]:
    """A2: the rewritten loss is the log likelihood, not its negative, and presumes the hard formulas."""
    models = {"of weight 0": tn.HybridLogicNetwork("X"), "hard": tn.HybridLogicNetwork("X", hard={0: 1})}
    means = empirical_means("X", {"X": [0]})
    for kind, model in models.items():
        probability = model.distribution()[{"X": 0}]
        yield Comparison(
            question=f"With the formula X {kind}, and the one sample X = 0, what is the loss?",
            reading="the rewriting covers hard formulas that a sample breaks" if model.hard else None,
            printed=printed_loss(model, means),
            corrected=loss(model, means),
            right=-math.log(probability) if probability else math.inf,
            source="-ln P of the sample",
            tolerance=1e-12,
        )


def one_to_one() -> Iterator[Comparison]:
    """A4: the weight of a hard formula only scales its activation."""
    hard_parts: list[dict[int, int]] = [{}, {0: 0}, {0: 1}]
    models = [
        tn.HybridLogicNetwork("X", hard=h, weights=[w]) for h, w in product(hard_parts, [0, math.log(2)])
    ]
    rays = {tuple(tn.normalize(vector, vector.names).values) for m in models for vector in m.activations}
    yield Comparison(
        question="For one formula of weight 0 or ln 2, how many parameters are there?",
        reading="a hard formula may have any weight",
        printed=len(models),
        corrected=sum(all(model.weights[k] == 0 for k in model.hard) for model in models),
        right=len(rays),
        source="counting activations up to a factor",
    )


def contradictory_rules() -> Iterator[Comparison]:
    """B2: a contradiction entails everything, while Definition 4 makes its network uniform."""
    models = {
        y: tn.HybridLogicNetwork(["X", "X"], hard=dict(enumerate(y))) for y in product((0, 1), repeat=2)
    }
    rules = {y: hard_formula(model) for y, model in models.items()}
    yield Comparison(
        question="With the statistic (X, X), under which hard values has X probability 1?",
        printed={y for y in rules if entails(rules[y], "X")},
        corrected={y for y in rules if is_satisfiable(rules[y]) and entails(rules[y], "X")},
        right={y for y, model in models.items() if tn.normalize(model.network, "X")[{"X": 1}] == 1},
        source="normalizing the network",
    )


def weight_without_base_measure(formulas: Sequence[str], position: int, mean: Fraction) -> float:
    """Return the update of Algorithm 4 for ν = 1, while all other weights are 0."""
    statistic = tn.HybridLogicNetwork(formulas).statistic
    fails, holds = tn.contract(statistic.cores, statistic.heads[position]).values.tolist()
    return math.log(mean / (1 - mean) * fails / holds)


def undefined_base_measure() -> Iterator[Comparison]:
    """B4: the choice of ν matters, since with ν = 1 nothing in the update would know of the hard formulas."""
    formulas = ["X0 or X1", "X0"]
    means = empirical_means(formulas, {"X0": [0, 1], "X1": [1, 0]})
    *_, last = moment_matching(formulas, means)
    weights = [0, weight_without_base_measure(formulas, 1, means[1])]
    yield Comparison(
        question="After fitting X0 or X1, and X0, to the samples 01 and 10, what is the mean of X0?",
        reading="the base measure is 1, which the paper does not say",
        printed=tn.HybridLogicNetwork(formulas, hard=last.model.hard, weights=weights).probability("X0"),
        corrected=last.model.probability("X0"),
        right=means[1],
        source="the samples",
        tolerance=1e-12,
    )


def meaning_of_convergence() -> Iterator[Comparison]:
    """B5: the steps tend to 0 while the weights grow without bound."""
    formulas, limit = ["X0", "X0 and X1"], 1000
    means = empirical_means(formulas, {"X0": [0, 1], "X1": [0, 1]})
    *_, last = moment_matching(formulas, means, tolerance=0.01, max_sweeps=limit)
    # Neither formula is hard, so a network gives each of these three events a positive probability.
    shares = [1 - means[0], means[0] - means[1], means[1]]
    yield Comparison(
        question="Does a network on X0, and X0 and X1, match the samples 00 and 11?",
        reading="a run has converged once no weight moves by more than 0.01, a rule that the paper does "
        "not give",
        printed=last.sweep < limit,
        corrected=has_finite_weights(formulas, means),
        right=min(shares) > 0,
        source="the share that the means leave to the state 10",
    )

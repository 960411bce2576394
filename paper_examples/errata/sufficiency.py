"""Errata A6, B3, B9 and C1: sufficient statistics and base measures."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import sympy

import tnformal as tn
from paper_examples.coins import bias, bits, coin_tosses, constant_statistic, head_count
from paper_examples.errata.comparison import Comparison
from paper_examples.ex08_sufficient_for_probability import through, with_probability
from tnformal.foundations import CompActNet
from tnformal.probabilistic import as_compactnets, conditional, factorize, is_sufficient


def represents_a_toss(base_measure: Sequence[int]) -> bool:
    """Whether an activation on the head count turns `base_measure` into one toss, for every bias."""
    toss, encoding = coin_tosses(1, bias()), head_count(1).encoding
    measure = tn.Tensor(base_measure, bits(1))
    inverse = tn.contract([encoding, measure], "Y").map(lambda mass: sympy.Rational(1, mass) if mass else 0)
    activation = tn.contract([toss, encoding, inverse], "Y")
    return tn.contract([activation, encoding, measure], toss.names) == toss


def other_base_measures() -> Iterator[Comparison]:
    """A6: the activation can absorb any positive function of the head count."""
    measures = [[1, 0], [1, 1], [1, 2]]
    yield Comparison(
        question=f"Which of the base measures {', '.join(map(str, measures))} can represent one toss?",
        reading="no base measure but 1 will do",
        printed=[measure for measure in measures if set(measure) == {1}],
        corrected=[measure for measure in measures if min(measure) > 0],
        right=list(filter(represents_a_toss, measures)),
        source="solving for the activation",
    )


def zero_probabilities() -> Iterator[Comparison]:
    """B3: a state that is never drawn has no bearing on sufficiency."""
    certain, constant = tn.Tensor([1, 0], bits(1)), constant_statistic()
    yield Comparison(
        question="For P = [1, 0], is a constant statistic sufficient for the probability?",
        printed=through(certain, constant) == certain,
        corrected=through(certain, constant, on_support=True) == certain,
        right=is_sufficient(with_probability(certain), constant, "Z"),
        source="Definition 15",
    )


def impossible_sample() -> Iterator[Comparison]:
    """B9: the proof's activation must equal P[Z | x] at each x, which is uniform where P[x] = 0."""
    joint, constant = tn.Tensor([[1, 0], [0, 0]], ["X0", "Z"]), constant_statistic()
    posterior = conditional(joint, "Z", given="X0")
    yield Comparison(
        question="For P[X, Z] = [[1, 0], [0, 0]] and a constant statistic, "
        "what is the proof's activation at t(1)?",
        reading="the identities are claimed also where P[x] = 0, with the uniform conditional of "
        "Definition 4",
        printed=posterior.slice({"X0": 1}),
        corrected=factorize(joint, constant, "Z").activation.slice({"Y": 0}),
        right=posterior.slice({"X0": 0}),
        source="its value at t(0) = t(1)",
    )


def missing_base_measure() -> Iterator[Comparison]:
    """C1: an activation sees only the statistic, so it cannot stand in for the base measure."""
    family = tn.Tensor([[Fraction(1, 3)], [Fraction(2, 3)]], ["X0", "Z"])
    (member,) = as_compactnets(family, constant_statistic(), "Z").values()
    yield Comparison(
        question="For the family of the one member [1/3, 2/3] and a constant statistic, "
        "which distribution does the CompActNet give?",
        reading="the family is that of Definition 7, with no base measure",
        printed=CompActNet(member.statistic, member.activation).distribution(),
        corrected=member.distribution(),
        right=family.slice({"Z": 0}),
        source="the member itself",
    )

"""Example 24: learning the accounting network from 20 invoices.

Algorithm 4 makes the first rule hard, and finds the weight ln 3 of the second in one sweep.
"""

import itertools
import math
from collections.abc import Iterable
from fractions import Fraction

from paper_examples.checks import Check, check, misprint
from paper_examples.ex23_accounting_network import ATOMS, FORMULAS
from paper_examples.report import main
from tnformal.errors import InputError
from tnformal.hybrid import HybridLogicNetwork, MatchingStep, empirical_means, loss, moment_matching

STATES = list(itertools.product((0, 1), repeat=3))
FREQUENCIES = (0, 0, 7, 2, 1, 10, 0, 0)
"""How often each state of (A1, A2, F) was seen."""


def means_of(frequencies: Iterable[int] = FREQUENCIES) -> tuple[Fraction, ...]:
    """Return the share of the invoices that meets each rule."""
    columns = dict(zip(ATOMS, zip(*STATES, strict=True), strict=True))
    return empirical_means(FORMULAS, columns, counts=frequencies)


def matching_steps(frequencies: Iterable[int] = FREQUENCIES) -> list[MatchingStep]:
    """Run Algorithm 4 on the invoices."""
    return list(moment_matching(FORMULAS, means_of(frequencies), atoms=ATOMS))


def printed_loss(model: HybridLogicNetwork, means: Iterable[Fraction]) -> float:
    """Return the rewritten loss as printed: the product of means and weights, minus ln Z (erratum A2)."""
    product = sum(mean * weight for mean, weight in zip(means, model.weights, strict=True))
    return float(product - model.markov_network.log_partition())


def run(frequencies: Iterable[int] = FREQUENCIES) -> list[Check]:
    """Fit the two rules, and compare the loss with the negative log likelihood summed over the invoices."""
    if not isinstance(frequencies, Iterable):
        raise InputError(f"expected a frequency for each of the 8 states, not {frequencies!r}")
    counts = tuple(frequencies)
    means, steps = means_of(counts), matching_steps(counts)
    model = steps[-1].model
    joint, least = dict(model.distribution().items()), loss(model, means)
    seen = [(state, count) for state, count in zip(STATES, counts, strict=True) if count]
    summed = -sum(count * math.log(joint[state]) for state, count in seen) / sum(counts)
    checks = [
        check("the network's means", means, [model.probability(f) for f in FORMULAS], tolerance=1e-9),
        misprint("loss", "A2", printed_loss(model, means), summed, least, tolerance=1e-9),
    ]
    if counts != FREQUENCIES:
        return checks
    marginals = [step.marginal.values.tolist() for step in steps if step.marginal is not None]
    return [
        check("means", (1, Fraction(9, 10)), means),
        check("hard formulas and their values", {0: 1}, dict(model.hard)),
        check("tau in sweeps 1 and 2", [[1, 3], [1, 3]], marginals),
        check("theta after one sweep", (0, math.log(3)), steps[1].model.weights, tolerance=1e-12),
        check("theta at the end, to six places", (0, 1.098612), model.weights, tolerance=5e-7),
        *checks,
    ]


if __name__ == "__main__":
    main(run)

"""Bounds that hold on a model's sum and on probabilities, for when the exact values cost too much."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from tnformal import engine
from tnformal.beyond.clamping_bound import probability_bounds
from tnformal.errors import warn
from tnformal.foundations.contraction import as_problem
from tnformal.foundations.variable import by_name
from tnformal.logical.knowledge_base import knowledge_base
from tnformal.logical.questions import split_evidence, tied_to
from tnformal.logical.syntax.formula import Formula, FormulaLike, as_formula
from tnformal.logical.syntax.new_thresholds import readings
from tnformal.probabilistic.evidence import Evidence
from tnformal.probabilistic.markov_network import (
    MarkovNetwork,
    Model,
    as_markov_network,
    problem_with_likelihoods,
)
from tnformal.queries.bounding.clock import deadline, end_after
from tnformal.queries.bounding.rounds import Enclosure


@dataclass(frozen=True)
class Bounds:
    """What `bounds` returns.

    Attributes
    ----------
    lower, upper
        Bounds on the natural logarithm of Z. They are equal if Z was contracted exactly. `lower` is `-inf`
        if no state of positive weight was found, and `upper` if there is none.
    probabilities
        A lower and an upper bound for each formula that was asked about.
    """

    lower: float
    upper: float
    probabilities: tuple[tuple[float, float], ...] = ()


def bounds(
    model: Model, *formulas: FormulaLike, given: Evidence = None, seconds: float | None = None
) -> Bounds:
    """Bound ln Z, and the probability of each formula, from both sides. `tnformal infer --bounds` calls this.

    The bounds are certain: each is moved outward by the most that rounding can have moved it inward. Where
    the exact contraction is within the limits of `resources`, both are its result, rounded as that is.
    Higher limits never loosen them. Ctrl-C returns the best so far, with a warning.

    Parameters
    ----------
    model, formulas, given
        As for `probability`. Z is the mass that agrees with the evidence.
    seconds
        Go on until this time is up, or until the limits allow no larger tables. Without it no clock is read,
        and the tables stop growing at 2^25 entries in all, or more in step with a `max_cost` above 1e11.

    Examples
    --------
    >>> import tnformal as tn
    >>> rules = tn.parse_rules("a or b \\n b or c \\n a or c")
    >>> found = tn.bounds(rules, "a")
    >>> found.lower == found.upper == math.log(4), [round(end, 9) for end in found.probabilities[0]]
    (True, [0.75, 0.75])
    >>> with tn.resources(max_cost=1):
    ...     found = tn.bounds(rules)
    >>> 0 < found.lower < math.log(4) < found.upper
    True
    """
    end = end_after(seconds)
    network, asked = as_markov_network(model), list(map(as_formula, formulas))
    observations, facts = split_evidence(given, network.variables)
    seen = network.given(observations)

    # With thresholds that the model lacks, a question has several extreme readings. The bounds cover all.
    totals = [_enclosure(seen, reading) for reading in readings(facts, seen.variables, seen._numbers)]
    sides = [
        [
            (_enclosure(seen, [query, *rest]), _enclosure(seen, [~query, *rest]))
            for query, *rest in readings([formula, *facts], seen.variables, seen._numbers)
        ]
        for formula in asked
    ]
    everything = [*totals, *(side for pairs in sides for pair in pairs for side in pair)]
    for total in totals:
        total.start()
    try:
        with deadline(end), engine.GcPause(len(network.network)):
            for _ in zip_longest(*(enclosure.rounds(patient=end is not None) for enclosure in everything)):
                pass
    except KeyboardInterrupt:
        warn("interrupted; the bounds are the best so far")
    lower, upper = min(total.lower for total in totals), max(total.upper for total in totals)
    return Bounds(lower, upper, tuple(_probability(seen, pairs) for pairs in sides))


def _enclosure(model: MarkovNetwork, formulas: Sequence[Formula]) -> Enclosure:
    """Return the enclosure of the mass of the states in which the formulas hold."""
    problem = problem_with_likelihoods(model, [])
    if not formulas:
        return Enclosure(problem)
    cores = tied_to(model, formulas, knowledge_base(formulas).tensors)
    variables = by_name([*model.network.variables.values(), *(v for core in cores for v in core.variables)])
    arrays, scopes, dims, _, _ = as_problem(cores, variables)[0]
    return Enclosure(
        problem._replace(arrays=[*problem.arrays, *arrays], scopes=[*problem.scopes, *scopes], dims=dims)
    )


def _probability(model: MarkovNetwork, pairs: Sequence[tuple[Enclosure, Enclosure]]) -> tuple[float, float]:
    """Bound a probability by the masses on which its formula holds and fails, in each reading."""
    import mpmath

    found = []
    for pair in pairs:
        if (top := max(side.upper for side in pair)) == math.inf:  # the run ended before it began on a side
            found.append((0.0, 1.0))
        elif top > -math.inf:
            holds, fails = ((mpmath.exp(side.lower - top), mpmath.exp(side.upper - top)) for side in pair)
            lower, upper = map(float, probability_bounds(holds, fails))
            if holds[1] and fails[1] and any(side.lower < side.upper for side in pair):
                lower, upper = math.nextafter(lower, 0), math.nextafter(upper, 1)
            found.append((lower, upper))
    if not found:
        raise model._no_mass()
    return min(lower for lower, _ in found), max(upper for _, upper in found)

"""Algorithm 4: a step matches its mean, which is where the loss is stationary in that weight."""

from collections.abc import Iterator
from itertools import islice

import sympy

from proofs.symbolic.booleans import Rule, allowed_states, conjunction, hybrid_network, names, rule_sets
from proofs.symbolic.claims import refuses, require, require_equal_logs
from proofs.symbolic.tables import Index, positive_symbol
from tnformal.engine import Entry, is_zero
from tnformal.hybrid import loss, moment_matching

KINDS = NETWORKS, STEPS, REFUSALS = "satisfiable networks", "steps", "refusals of means that no data has"


def sweep(sweeps: int, formulas: int, atoms: int) -> Iterator[str]:
    for rules in rule_sets(formulas, atoms):
        if allowed := allowed_states(rules, atoms):
            _check_loss(rules, allowed, atoms)
            yield from _check_steps(rules, allowed, atoms, sweeps)
            yield NETWORKS


def _check_loss(rules: tuple[Rule, ...], allowed: set[Index], atoms: int) -> None:
    # A soft tautology changes no probability. It keeps Z an expression, whose logarithm is not rounded.
    rules = (*rules, (conjunction([], atoms), None))
    model = hybrid_network(rules, atoms)
    counts = {state: positive_symbol("n", state) for state in allowed}
    rows = sum(counts.values())
    means = [sum(counts[state] for state in allowed & function.models) / rows for function, _ in rules]
    computed, distribution = loss(model, means), dict(model.distribution().items())
    likelihood = sum(count * sympy.log(distribution[state]) for state, count in counts.items()) / rows
    require_equal_logs(computed, -likelihood, "the loss is the negative log likelihood", rules)
    for formula, weight, mean in zip(model.formulas, model.weights, means, strict=True):
        factor = sympy.exp(weight)
        slope = factor * sympy.diff(computed, factor)
        require(is_zero(slope - model.probability(formula) + mean), "the gradient is the gap", rules)


def _check_steps(rules: tuple[Rule, ...], allowed: set[Index], atoms: int, sweeps: int) -> Iterator[str]:
    means = [_any_mean(k) if value is None else value for k, (_, value) in enumerate(rules)]
    formulas = [function.formula for function, _ in rules]
    soft = sum(value is None for _, value in rules)
    steps = islice(moment_matching(formulas, means, atoms=names(atoms)), 1 + sweeps * soft)
    if any(value is None and allowed & function.models in (set(), allowed) for function, value in rules):
        require(refuses(list, steps), "a soft formula that the hard ones decide is refused", rules)
        yield REFUSALS
        return
    for step in steps:
        if (k := step.position) is not None:
            require(is_zero(step.model.probability(formulas[k]) - means[k]), "a step matches its mean", rules)
            yield STEPS


def _any_mean(position: int) -> Entry:
    """Return an expression that takes each value strictly between 0 and 1."""
    odds = positive_symbol("r", (position,))
    return odds / (1 + odds)

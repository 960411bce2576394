"""Theorem 10: if the hard rules have a model, a formula has probability 1 exactly when they entail it."""

from collections.abc import Iterator

import sympy

from proofs.symbolic.booleans import allowed_states, functions, hybrid_network, names, rule_sets
from proofs.symbolic.claims import require
from tnformal.engine import is_zero
from tnformal.hybrid import probabilistically_entails

KINDS = NETWORKS, CERTAIN, UNCERTAIN = "satisfiable networks", "queries of probability 1", "of less"


def sweep(formulas: int, atoms: int) -> Iterator[str]:
    for rules in rule_sets(formulas, atoms):
        if not (allowed := allowed_states(rules, atoms)):
            continue
        model = hybrid_network(rules, atoms)
        for query in functions(names(atoms)):
            entailed, case = allowed <= query.models, (rules, query)
            require(probabilistically_entails(model, query.formula) == entailed, "the verdict is right", case)
            shortfall = 1 - model.probability(query.formula)
            if entailed:
                require(is_zero(shortfall), "the probability is 1", case)
            else:  # not merely another function than 1, but below it at all weights
                require(bool(sympy.factor(shortfall).is_positive), "the probability is below 1", case)
            yield CERTAIN if entailed else UNCERTAIN
        yield NETWORKS

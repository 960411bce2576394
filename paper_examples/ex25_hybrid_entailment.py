"""Example 25: entailment by the accounting network.

A maxterm has probability 1, and Theorem 10 finds that from the hard rule alone.
"""

from typing import Annotated, Any

from paper_examples.checks import Check, check
from paper_examples.ex23_accounting_network import ATOMS, accounting_network
from paper_examples.report import main
from tnformal.hybrid import hard_formula, probabilistically_entails
from tnformal.logical import Formula, all_of, count_models, models, parse

MAXTERM = "not A1 or not A2 or not F"


def run(formula: Formula | str = MAXTERM, theta: Annotated[Any, "log(3)"] = None) -> list[Check]:
    """Decide the formula by its probability and by the hard rule. The weight is ln 3 by default."""
    import sympy

    model = accounting_network(sympy.log(3) if theta is None else theta)
    query = all_of(formula)
    entailed = probabilistically_entails(model, query)
    # The probability of the negation is asked, since a float near 1 rounds to 1 but none is rounded to 0.
    certain = bool(model.probability(~query) == 0)
    checks = [check("probability 1 iff the hard rule entails", certain, entailed)]
    if query != parse(MAXTERM):
        return checks
    return [
        check(
            "states that break the maxterm", [(1, 1, 1)], [tuple(m.values()) for m in models(~query, ATOMS)]
        ),
        check("probability of the maxterm", 1, model.probability(query)),
        check("models of the hard rule that break it", 0, count_models([hard_formula(model), ~query])),
        check("entailed by Theorem 10", True, entailed),
        *checks,
    ]


if __name__ == "__main__":
    main(run)

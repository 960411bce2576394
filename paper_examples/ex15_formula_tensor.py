"""Example 15: a formula as a boolean tensor.

The entries of (X0 or X1) and not X2 are 1 at its three models.
"""

import itertools

from paper_examples.checks import Check, check
from paper_examples.report import main
from tnformal.logical import Formula, all_of, holds, is_satisfiable, models, parse, truth_table

FORMULA = parse("(X0 or X1) and not X2")


def models_by_evaluation(formula: Formula) -> list[tuple[int, ...]]:
    """Return the states of the atoms at which the formula holds, found without a contraction."""
    names = formula.atoms
    states = itertools.product((0, 1), repeat=len(names))
    return [state for state in states if holds(formula, dict(zip(names, state, strict=True)))]


def run(formula: Formula | str = FORMULA) -> list[Check]:
    """Compute the tensor of a formula and read off its models."""
    formula = all_of(formula)
    table = truth_table(formula)
    found = [tuple(model.values()) for model in models(formula)]
    if formula != FORMULA:
        expected = models_by_evaluation(formula)
        return [
            check("models", expected, found),
            check("satisfiable", bool(expected), is_satisfiable(formula)),
        ]
    return [
        check("slice X2 = 0", [[0, 1], [1, 1]], table.slice({"X2": 0}).values.tolist()),
        check("slice X2 = 1", [[0, 0], [0, 0]], table.slice({"X2": 1}).values.tolist()),
        check("models", [(0, 1, 0), (1, 0, 0), (1, 1, 0)], found),
        check("satisfiable", True, is_satisfiable(formula)),
    ]


if __name__ == "__main__":
    main(run)

"""Example 20: one head or several.

By Lemma 3, activating a conjunction gives the same tensor as activating each of its parts.
"""

from collections.abc import Sequence

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.ex15_formula_tensor import FORMULA, models_by_evaluation
from paper_examples.report import main
from tnformal.foundations import CompActNet
from tnformal.logical import Formula, all_of, formula_statistic, knowledge_base

PARTS = ("X0 or X1", "not X2")


def activated_network(formulas: Sequence[Formula | str]) -> tn.TensorNetwork:
    """Return the computation network of the formulas, with the activation (0, 1) on each head."""
    statistic = formula_statistic(formulas)
    return CompActNet(statistic, [tn.Tensor([0, 1], head) for head in statistic.heads]).network


def run(parts: Sequence[Formula | str] = PARTS) -> list[Check]:
    """Write the conjunction of `parts` with one head, with a head for each part, and with pushed heads."""
    formula = all_of(parts)
    one, several = activated_network([formula]), activated_network(parts)
    expected = [(0, 1, 0), (1, 0, 0), (1, 1, 0)] if formula == FORMULA else models_by_evaluation(formula)

    def entries(network: tn.TensorNetwork) -> dict[tuple[int, ...], int]:
        return {state: entry for state, entry in tn.contract(network, formula.atoms).items() if entry}

    ones = dict.fromkeys(expected, 1)
    return [
        check("non-zero entries with one head", ones, entries(one)),
        check("non-zero entries with a head for each part", ones, entries(several)),
        check("non-zero entries with the heads pushed down", ones, entries(knowledge_base(formula))),
    ]


if __name__ == "__main__":
    main(run)

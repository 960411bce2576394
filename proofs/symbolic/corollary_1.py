"""Corollary 1: P = P[A|C] P[B|C] P[C] exactly when A and B are independent given C.

For any table, the defect of this equation is P[C] times the defect of independence, and the latter is 0
where P[C] is. So one vanishes exactly when the other does. Only the total and P[C] are ever divided by,
so the identity extends to zeros within a possible condition.
"""

import itertools
from collections.abc import Iterator

from proofs.symbolic.claims import refuses, require, require_equal
from proofs.symbolic.shapes import subsets, variables_with
from proofs.symbolic.tables import indices, positive, with_independent_pairs
from tnformal import Tensor, contract
from tnformal.probabilistic import conditional, conditional_factors, marginal

KINDS = (SHAPES,) = ("shapes with their impossible conditions",)
NAMES = "A", "B", "C"


def sweep(states: int) -> Iterator[str]:
    for dimensions in itertools.product(range(2, states + 1), repeat=3):
        variables = variables_with(dimensions)
        for possible in subsets(indices(variables[2:]), 1):
            mask = positive("c", variables[2:], possible).support()
            case = dimensions, possible
            table = contract([positive("p", variables), mask], NAMES)
            _compare_defects(table, mask, case)
            require(refuses(conditional_factors, table, *NAMES), "a dependent table is refused", case)

            table = contract([with_independent_pairs(variables, [(0, 1)]), mask], NAMES)
            product = contract(conditional_factors(table, *NAMES), NAMES)
            require_equal(product, marginal(table, NAMES), "the three factors give back P", case)
            yield SHAPES


def _compare_defects(table: Tensor, possible: Tensor, case: object) -> None:
    sides, condition = [conditional(table, name, "C") for name in "AB"], marginal(table, "C")
    of_product = marginal(table, NAMES) - contract([*sides, condition], NAMES)
    of_independence = conditional(table, ["A", "B"], "C") - contract(sides, NAMES)
    require_equal(of_product, contract([of_independence, condition], NAMES), "the defects agree", case)
    masked = contract([of_independence, possible], NAMES)
    require_equal(masked, of_independence, "an impossible condition has no defect", case)

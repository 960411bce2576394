"""Theorem 2: a statistic is sufficient exactly when the distribution factors through it."""

from collections.abc import Iterator

from proofs.symbolic.claims import refuses, require, require_equal
from proofs.symbolic.experiments import Experiment, experiments
from tnformal import Tensor, contract
from tnformal.probabilistic import factorize, is_sufficient

KINDS = FACTORED, REFUSED = "patterns of zeros that admit sufficiency", "refusals of a table without it"


def sweep(entries: int) -> Iterator[str]:
    for case in experiments(entries):
        sufficient, table = case.sufficient_table(), case.any_table()
        if sufficient is not None:
            check_both_directions(case, sufficient)
            yield FACTORED
        if sufficient != table:
            require(refuses(factorize, table, case.statistic, "Z"), "other tables are refused", case)
            yield REFUSED


def check_both_directions(case: Experiment, sufficient: Tensor) -> None:
    """Require that the sufficient table factors, and that the factored table is sufficient."""
    activation, base_measure = factorize(sufficient, case.statistic, "Z")
    require((activation.names, base_measure.names) == (("Y", "Z"), ("X",)), "the scopes are right", case)
    product = contract([activation, case.statistic.encoding, base_measure], ["X", "Z"])
    require_equal(product, sufficient, "a sufficient statistic factors the table", case)
    require(is_sufficient(case.factored_table(), case.statistic, "Z"), "a product is sufficient", case)

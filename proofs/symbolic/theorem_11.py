"""Theorem 11: keeping the mutual information, sufficiency and factoring through the statistic are the same.

The loss I(Z; X) - I(Z; Y) is shown to be I(Z; X | Y). That this is 0 only under independence is Gibbs'
inequality, which is no identity and so is not checked here.
"""

from collections.abc import Iterator

from proofs.symbolic.claims import require_equal_logs
from proofs.symbolic.experiments import Experiment, experiments
from proofs.symbolic.theorem_2 import check_both_directions
from tnformal import Tensor
from tnformal.engine import Entry
from tnformal.probabilistic import information_loss, mutual_information

KINDS = PATTERNS, SUFFICIENT = "patterns of zeros", "of them that admit sufficiency"


def sweep(entries: int) -> Iterator[str]:
    for case in experiments(entries):
        table = case.any_table()
        loss = information_loss(table, case.statistic, "Z")
        require_equal_logs(_difference(table, case), loss, "the loss is I(Z; X | Y)", case)
        yield PATTERNS
        if (sufficient := case.sufficient_table()) is not None:
            check_both_directions(case, sufficient)
            require_equal_logs(_difference(sufficient, case), 0, "a sufficient statistic loses nothing", case)
            yield SUFFICIENT


def _difference(table: Tensor, case: Experiment) -> Entry:
    joint = [table, case.statistic.encoding]
    return mutual_information(joint, "Z", "X") - mutual_information(joint, "Z", "Y")

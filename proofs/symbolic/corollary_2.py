"""Corollary 2: a family with a sufficient statistic consists of CompActNets with one base measure."""

from collections.abc import Iterator

from proofs.symbolic.claims import require, require_equal
from proofs.symbolic.experiments import experiments
from tnformal.probabilistic import as_compactnets, conditional

KINDS = FAMILIES, MEMBERS = "families", "members"


def sweep(entries: int) -> Iterator[str]:
    for case in experiments(entries):
        table = case.sufficient_table()
        if table is None or len({z for _, z in case.support}) < case.parameters:
            continue  # no family has these zeros: the statistic is not sufficient, or a member has no mass
        family = conditional(table, "X", given="Z")
        members = as_compactnets(family, case.statistic, "Z")
        for z in range(case.parameters):
            require_equal(members[z].distribution(), family.slice({"Z": z}), "each member comes back", case)
            require(members[z].base_measure == members[0].base_measure, "the base measure is shared", case)
            yield MEMBERS
        yield FAMILIES

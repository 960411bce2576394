"""Theorem 7 (monotonicity): what a part of a knowledge base entails, the whole entails too."""

from tnformal.foundations import Tensor
from tnformal.logical.entailment import not_entailed
from tnformal.logical.knowledge_base import (
    Knowledge,
    Proposition,
    negation,
    question,
)
from tnformal.logical.solver.conflicts import minimal_conflict
from tnformal.logical.solver.constraints import Constraints
from tnformal.logical.solver.satisfiability import solve
from tnformal.logical.syntax.formula import Formula


def sufficient_part(knowledge: Knowledge, formula: Proposition) -> list[Formula | Tensor]:
    """Return members of the knowledge base, in its order, that entail the formula and of which none can go.

    For the formula `false` they are a minimal conflict. By the theorem, a member that a part cannot spare
    is needed in each smaller part too, so one pass over the members is enough.

    Raises
    ------
    HypothesisError
        If not even the whole knowledge base entails the formula.

    Examples
    --------
    >>> sufficient_part(["a", "c or d", "a -> b"], "b")
    [parse('a'), parse('a -> b')]
    """
    members, goal = question(knowledge, formula)
    constraints, last = Constraints([*members, negation(goal)]), len(members)
    model, conflict = solve(constraints, [last, *range(last)])
    if model is not None:
        raise not_entailed(goal)
    return [members[position] for position in minimal_conflict(constraints, conflict, given=[last])]

"""Theorem 7 (monotonicity): what a part of a knowledge base entails, the whole entails too."""

import bisect

from tnformal.foundations import Tensor
from tnformal.logical.entailment import entails, not_entailed
from tnformal.logical.formula import Formula
from tnformal.logical.knowledge_base import Knowledge, Proposition, proposition, propositions


def sufficient_part(knowledge: Knowledge, formula: Proposition) -> list[Formula | Tensor]:
    """Return members of the knowledge base, in its order, that entail the formula and of which none can go.

    For the formula `false` they are a minimal conflict. Finding k members among n takes about k log n
    entailment checks: by the theorem, the shortest prefix that suffices can be found by bisection.

    Raises
    ------
    HypothesisError
        If not even the whole knowledge base entails the formula.

    Examples
    --------
    >>> sufficient_part(["a", "c or d", "a -> b"], "b")
    [parse('a'), parse('a -> b')]
    """
    members, goal = propositions(knowledge), proposition(formula)
    needed: list[Formula | Tensor] = []

    def suffices(length: int) -> bool:
        return entails(members[:length] + needed, goal)

    length = len(members)
    if not suffices(length):
        raise not_entailed(goal)
    while length := bisect.bisect_left(range(length), True, key=suffices):
        length -= 1
        needed.insert(0, members[length])  # the prefix fails without its last member
    return needed

"""Theorem 8 (invariance): adding a formula leaves a knowledge base unchanged exactly when it is entailed."""

from tnformal.foundations import TensorNetwork
from tnformal.logical.entailment import entails, not_entailed
from tnformal.logical.knowledge_base import (
    Knowledge,
    Proposition,
    knowledge_base,
    question,
)


def add_entailed(knowledge: Knowledge, formula: Proposition) -> TensorNetwork:
    """Return the network of the knowledge base with a consequence stored in it. Its models stay the same.

    Raises
    ------
    HypothesisError
        If the formula is not entailed, so that adding it would remove a model.

    Examples
    --------
    >>> from tnformal import contract
    >>> contract(add_entailed(["a or b", "a -> b"], "b"), ["a", "b"])
    Tensor([[0, 1], [0, 1]], ['a', 'b'])
    """
    members, consequence = question(knowledge, formula)
    if not entails(members, consequence):
        raise not_entailed(consequence)
    return knowledge_base([*members, consequence])

"""Definition 20: a knowledge base entails a formula when it shares no model with the formula's negation.

Only supports are contracted or searched, so no threshold or rounding takes part.
"""

from typing import Literal

from tnformal.errors import HypothesisError
from tnformal.foundations import Tensor
from tnformal.logical.knowledge_base import (
    Knowledge,
    Proposition,
    negation,
    question,
)
from tnformal.logical.semantics import is_satisfiable
from tnformal.logical.syntax.formula import Formula


def entails(knowledge: Knowledge, formula: Proposition) -> bool:
    """Whether every model of the knowledge base is a model of the formula.

    >>> entails(["rain -> wet", "rain"], "wet"), entails(["rain -> wet", "wet"], "rain")
    (True, False)
    """
    members, goal = question(knowledge, formula)
    return contradicts(members, negation(goal))


def contradicts(knowledge: Knowledge, formula: Proposition) -> bool:
    """Whether no model of the knowledge base is a model of the formula."""
    members, goal = question(knowledge, formula)
    return not is_satisfiable([*members, goal])


def verdict(knowledge: Knowledge, formula: Proposition) -> Literal["entailed", "contradicted", "contingent"]:
    """Say whether the formula holds in all, none or some of the models of the knowledge base.

    Raises
    ------
    HypothesisError
        If the knowledge base has no model, and so both entails and contradicts everything.
    """
    members, goal = question(knowledge, formula)
    entailed, contradicted = entails(members, goal), contradicts(members, goal)
    if entailed and contradicted:
        raise HypothesisError(
            "the knowledge base has no model; `sufficient_part(it, 'false')` finds a conflict"
        )
    return "entailed" if entailed else "contradicted" if contradicted else "contingent"


def not_entailed(formula: Formula | Tensor) -> HypothesisError:
    """Build the error for a theorem that is given a formula which the knowledge base does not entail."""
    culprit = formula.label if isinstance(formula, Formula) else f"the tensor on {list(formula.names)}"
    return HypothesisError(f"the knowledge base does not entail {culprit}")

"""Verdicts with reasons: the members that force a verdict, or a model for each side."""

from dataclasses import dataclass
from typing import Literal

from tnformal.errors import ZeroProbabilityError
from tnformal.foundations import Tensor
from tnformal.foundations.variable import HelperName, State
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

_NAMED_MEMBERS = 8


class ConflictError(ZeroProbabilityError):
    """The knowledge base has no model. `members` are the positions of a conflict from which none can go."""

    def __init__(self, message: str, members: tuple[int, ...] = ()) -> None:
        super().__init__(message)
        self.members = members


@dataclass(frozen=True)
class Explanation:
    """A verdict and its reason.

    Attributes
    ----------
    because
        Positions of members that force the verdict and of which none can go; there may be a shorter such
        list. It is empty for a contingent formula, and for one that is always true or always false. Where it
        costs too much to find out which can go, they all stay, with a warning.
    witness
        For a contingent formula, a model of the knowledge base under `"true"` and one under `"false"`.
    """

    verdict: Literal["entailed", "contradicted", "contingent"]
    because: tuple[int, ...]
    witness: dict[str, dict[str, State]] | None


def explain(knowledge: Knowledge, formula: Proposition) -> Explanation:
    """Say whether the formula holds in all, none or some of the models of the knowledge base, and why.

    Raises
    ------
    ConflictError
        If the knowledge base has no model.
    LimitError
        If a question is too wide to contract and too hard to search.

    Examples
    --------
    >>> explain(["rain", "cold or warm", "rain -> wet"], "wet")
    Explanation(verdict='entailed', because=(0, 2), witness=None)
    >>> explain(["rain -> wet"], "rain").witness
    {'true': {'rain': 1, 'wet': 1}, 'false': {'rain': 0, 'wet': 0}}
    """
    members, goal = question(knowledge, formula)
    negated = negation(goal)
    # A tensor gives atoms such as `size=large` their meaning, in a conflict too.
    frame = goal + negated if isinstance(negated, Tensor) and isinstance(goal, Tensor) else Formula("true")
    constraints, count = Constraints([*members, goal, negated, frame]), len(members)
    true, false = (solve(constraints, [side, *range(count)]) for side in (count, count + 1))
    if true.model is not None and false.model is not None:
        witness = {"true": _named(constraints, true.model), "false": _named(constraints, false.model)}
        return Explanation("contingent", (), witness)
    if true.model is not None:
        return Explanation("entailed", minimal_conflict(constraints, false.conflict, [count + 1]), None)
    if false.model is not None:
        return Explanation("contradicted", minimal_conflict(constraints, true.conflict, [count]), None)
    conflict = minimal_conflict(
        constraints, {*true.conflict, *false.conflict} - {count, count + 1}, [count + 2]
    )
    named = [
        member.label if isinstance(member, Formula) else f"the tensor on {list(member.names)}"
        for member in map(members.__getitem__, conflict[:_NAMED_MEMBERS])
    ]
    more = f"; and {len(conflict) - len(named)} more" if len(conflict) > len(named) else ""
    raise ConflictError(
        f"the knowledge base has no model; in conflict are: {'; '.join(named)}{more}", conflict
    )


def _named(constraints: Constraints, model: list[int]) -> dict[str, State]:
    return {
        name: variable.states[model[constraints.labels[name]]]
        for name, variable in constraints.variables.items()
        if not isinstance(name, HelperName)
    }

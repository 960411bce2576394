"""Theorem 10 for a file of rules: what its hard rules decide, in the words and lines of that file."""

from collections.abc import Iterable

from tnformal.hybrid.rules import Rule, Rules
from tnformal.logical import ConflictError, Explanation, explain, is_satisfiable
from tnformal.logical.formula import Formula


def explain_by_rules(rules: Rules, formula: Formula) -> Explanation:
    """Explain the formula by `rules.hard`, in which the positions count. A conflict names its lines."""
    hard = rules.hard
    try:
        return explain([rule.formula for rule in hard], formula)
    except ConflictError as error:
        members = [hard[k] for k in sorted(error.members)]
        claim = "this hard rule contradicts itself"
        if len(members) > 1:
            claim = f"these {len(members)} hard rules contradict each other"
        heading = f"{rules.name}{rules.name and ': '}{claim}, so there are 0 models:"
        error.args = ("\n".join([heading, *cited(members)]),)
        raise


def require_consistent(rules: Rules) -> None:
    """Refuse hard rules that leave no state, with a minimal set of them that conflicts."""
    if not is_satisfiable([rule.formula for rule in rules.hard]):
        explain_by_rules(rules, Formula("true"))


def cited(rules: Iterable[Rule]) -> list[str]:
    """Quote each rule with its line and its comment."""
    return [
        f"  {f'line {rule.line}' if rule.line else 'added'}: {rule}{rule.comment and '  # '}{rule.comment}"
        for rule in rules
    ]

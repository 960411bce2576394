"""Theorem 10 for a file of rules: what its hard rules decide, in the words and lines of that file."""

from collections.abc import Iterable, Sequence

from tnformal.comparisons import by_column, numbers_of
from tnformal.errors import unknown_name
from tnformal.hybrid.hybrid_logic_network import mention
from tnformal.hybrid.rules.rule import Rule
from tnformal.logical import ConflictError, Explanation, explain, is_satisfiable
from tnformal.logical.questions import in_atoms, unrelated
from tnformal.logical.syntax.formula import Formula, atom_names


def explain_by_rules(rules: Sequence[Rule], source: str, formula: Formula) -> Explanation:
    """Explain the formula by the hard rules, in positions and atoms of all. A conflict names its lines."""
    atoms = dict.fromkeys(atom_names([rule.formula for rule in rules]))
    formula = in_atoms(formula, atoms)
    for name in unrelated(formula, atoms):
        raise unknown_name("atom", name, atoms, source and f"in {source}")
    hard = [k for k, rule in enumerate(rules) if rule.hard]

    def among_all(positions: Iterable[int]) -> tuple[int, ...]:
        """A reason that was not shrunk to the end may hold the last member, which is no rule."""
        return tuple(hard[k] for k in sorted(positions) if k < len(hard))

    try:
        found = explain([*(rules[k].formula for k in hard), _compared(rules)], formula)
    except ConflictError as error:
        error.members = among_all(error.members)
        members = [rules[k] for k in error.members]
        claim = "this hard rule contradicts itself"
        if len(members) > 1:
            claim = f"these {len(members)} hard rules contradict each other"
        heading = f"{source}{source and ': '}{claim}, so there are 0 models:"
        error.args = ("\n".join([heading, *cited(members)]),)
        raise
    witness = None
    if found.witness is not None:  # an atom that only soft rules mention may have either value
        shown = [*atoms, *formula.atoms]
        witness = {side: {a: state.get(a, 0) for a in shown} for side, state in found.witness.items()}
    return Explanation(found.verdict, among_all(found.because), witness)


def require_consistent(rules: Sequence[Rule], source: str) -> None:
    """Refuse hard rules that leave no state, with a minimal set of them that conflicts."""
    if not is_satisfiable([*(rule.formula for rule in rules if rule.hard), _compared(rules)]):
        explain_by_rules(rules, source, Formula("true"))


def _compared(rules: Sequence[Rule]) -> Formula:
    """Mention the atoms of compared columns. Their order holds even if only soft rules have them."""
    names = atom_names([rule.formula for rule in rules])
    return mention(
        name for column, found in by_column(names).items() for name in (*found, *numbers_of(column, names))
    )


def cited(rules: Iterable[Rule]) -> list[str]:
    """Quote each rule with its line and its comment."""
    return [
        f"  {f'line {rule.line}' if rule.line else 'added'}: {rule}{rule.comment and '  # '}{rule.comment}"
        for rule in rules
    ]

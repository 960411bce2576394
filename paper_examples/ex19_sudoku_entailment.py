"""Example 19: Sudoku as entailment.

A puzzle has one solution exactly when its rules and start entail or contradict each atom, and not both.
"""

from collections.abc import Iterable
from itertools import islice

import tnformal as tn
from paper_examples import sudoku
from paper_examples.checks import Check, check, misprint
from paper_examples.report import main
from paper_examples.sudoku import START, Atom, Rules, atom_name
from tnformal.errors import LimitError
from tnformal.logical import exactly_one_cp

_CONTRACTION_COST = 1e8  # past this, searching is quicker


def knowledge_base(rules: Rules, start: frozenset[Atom]) -> tn.TensorNetwork:
    """Return the rules on the atoms that the start leaves open: those that share no rule with a given one."""
    settled = {atom for members in rules.values() if not start.isdisjoint(members) for atom in members}
    tensors: list[tn.Tensor] = []
    for hidden, members in rules.items():
        if given := start.intersection(members):
            tensors += [tn.Tensor(0)] if len(given) > 1 else []
        else:
            tensors += exactly_one_cp([atom_name(atom) for atom in members if atom not in settled], hidden)
    return tn.TensorNetwork(tensors)


def printed_rules(n: int) -> Rules:
    """Return the rules as printed, where the column rule ranges over a row and so repeats it (erratum C3)."""
    return sudoku.rules(n, [sudoku.POSITION, sudoku.ROW, sudoku.SQUARE])


def model_counts(n: int, start: frozenset[Atom]) -> dict[Atom, list[int]]:
    """Count, for each atom, the solutions in which it fails and those in which it holds."""
    base = knowledge_base(sudoku.rules(n), start)
    total = tn.contract(base).item()
    counts = {atom: [0, total] if atom in start else [total, 0] for atom in sudoku.atoms(n)}
    if total:
        undecided = {atom_name(atom): atom for atom in counts if atom_name(atom) in base.variables}
        for name, shares in tn.MarkovNetwork(base).marginals(list(undecided)).items():
            counts[undecided[name]] = (total * shares).values.tolist()
    return counts


def first_model_counts(n: int, start: frozenset[Atom]) -> dict[Atom, list[int]]:
    """Count likewise by search, but stop at the second solution: two already leave an atom undecided."""
    found = list(islice(tn.solutions(sudoku.sudoku_network(n, start)), 2))
    values = {atom: [state[atom_name(atom)] for state in found] for atom in sudoku.atoms(n)}
    return {atom: [seen.count(0), seen.count(1)] for atom, seen in values.items()}


def run(n: int = 2, start: Iterable[Atom] = START) -> list[Check]:
    """Decide each atom by contraction, or by search where few givens leave the board too wide for that."""
    given, rules = sudoku.givens(n, start), sudoku.rules(n)
    try:
        with tn.resources(max_cost=_CONTRACTION_COST):
            counts = model_counts(n, given)
    except LimitError:
        counts = first_model_counts(n, given)
    solutions = sum(counts[0, 0, 0, 0, 0])
    entailed = {atom for atom, (fails, _) in counts.items() if fails == 0}
    contradicted = {atom for atom, (_, holds) in counts.items() if holds == 0}
    decided = len(entailed ^ contradicted)
    solved = all(len(entailed.intersection(members)) == 1 for members in rules.values())
    checks = [
        check("rules", 4 * n**4, len(rules)),
        check("every atom is decided iff the solution is unique", solutions == 1, decided == n**6),
    ]
    if solutions == 1:
        checks.append(check("the entailed atoms meet every rule", True, solved))
    if not sudoku.is_printed(n, given):
        return checks
    drawn = sudoku.Board([[1, 0, 3, 2], [0, 2, 0, 0], [0, 0, 4, 0], [4, 3, 0, 0]])
    printed_solutions = tn.contract(knowledge_base(printed_rules(n), given)).item()
    return [
        *checks,
        check("start", drawn, sudoku.board_of(n, given)),
        misprint("solutions that the rules give", "C3", printed_solutions, 1, solutions),
        check("atoms entailed, contradicted", (16, 48), (len(entailed), len(contradicted))),
        check("solution", sudoku.Board(sudoku.SOLUTION), sudoku.board_of(n, entailed)),
    ]


if __name__ == "__main__":
    main(run)

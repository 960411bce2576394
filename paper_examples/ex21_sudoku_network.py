"""Example 21: a sparse network for the Sudoku rules.

"Exactly one" has a CP and a TT form. With the CP form, the whole knowledge base is vectors and matrices.
"""

from collections.abc import Iterable, Sequence

import tnformal as tn
from paper_examples import sudoku
from paper_examples.checks import Check, check, misprint
from paper_examples.report import main
from paper_examples.sudoku import START, Atom
from tnformal.foundations import delta, one_hot
from tnformal.logical import exactly_one_cp, exactly_one_tt


def models(cores: Sequence[tn.Tensor], atoms: Sequence[str]) -> tuple[int, int]:
    """Return the number of all models, and of the states with a single 1 that are models."""
    states = [[tn.Tensor([a != one, a == one], a) for a in atoms] for one in atoms]
    return tn.contract(cores).item(), sum(tn.contract([*cores, *state]).item() == 1 for state in states)


def hidden_dimensions(cores: Sequence[tn.Tensor], atoms: Sequence[str]) -> list[int]:
    """Return the dimension of each variable that is no atom."""
    return [v.dimension for name, v in tn.TensorNetwork(cores).variables.items() if name not in atoms]


def printed_tt(atoms: Sequence[str]) -> list[tn.Tensor]:
    """Return the TT form with the middle cores as printed (erratum C4)."""
    cores = list(exactly_one_tt(atoms))
    for k, core in enumerate(cores[1:-1], 1):
        before, atom, after = axes = core.variables
        passes = [delta([before, after]), one_hot({atom: 0})]
        switches = [one_hot({before: 0}), one_hot({atom: 1}), one_hot({before: 1})]
        cores[k] = tn.contract(passes, axes) + tn.contract(switches, axes)
    return cores


def run(n: int = 2, start: Iterable[Atom] = START) -> list[Check]:
    """Decompose one rule of d = n^2 atoms both ways, and count the nodes and edges of the whole network."""
    given = sudoku.givens(n, start)
    network = sudoku.sudoku_network(n, given)
    d = n * n
    atoms = [sudoku.atom_name((0, 0, 0, 0, i)) for i in range(d)]
    cp, tt = exactly_one_cp(atoms), exactly_one_tt(atoms)
    facts = [tensor for tensor in network.tensors if tensor.values.tolist() == [0, 1]]
    return [
        check("CP form: models, and those with one 1", (d, d), models(cp, atoms)),
        check("CP form: hidden dimensions", [d], hidden_dimensions(cp, atoms)),
        misprint(
            "TT form: models, and those with one 1",
            "C4",
            models(printed_tt(atoms), atoms),
            (d, d),
            models(tt, atoms),
        ),
        check("TT form: hidden dimensions", [2] * (d - 1), hidden_dimensions(tt, atoms)),
        check("nodes", n**6 + 4 * n**4, len(network.variables)),
        check("edges", 5 * n**6, len(network)),
        check("edges that hold evidence", len(given), len(facts)),
    ]


if __name__ == "__main__":
    main(run)

"""Example 18: the syntactic decomposition of a formula.

One core for each connective contracts to the basis encoding, provided that the head stays open.
"""

import tnformal as tn
from paper_examples.checks import Check, check, misprint
from paper_examples.ex15_formula_tensor import FORMULA
from paper_examples.report import main
from tnformal.foundations import basis_encoding
from tnformal.logical import Formula, all_of, head, holds, syntactic_network


def direct_encoding(formula: Formula) -> tn.Tensor:
    """Return the basis encoding of the formula as one function."""
    names = formula.atoms
    return basis_encoding(
        lambda *state: holds(formula, dict(zip(names, state, strict=True))),
        list(map(tn.Variable, names)),
        head(formula),
    )


def printed_network(formula: Formula) -> list[tn.Tensor]:
    """Return the network as drawn, with a vector that fixes the head to true (erratum C8)."""
    return [*syntactic_network(formula).values(), tn.Tensor([0, 1], head(formula))]


def run(formula: Formula | str = FORMULA) -> list[Check]:
    """Contract the syntactic network, and compare it with the encoding of the formula as one function."""
    formula = all_of(formula)
    names, network, direct = formula.atoms, syntactic_network(formula), direct_encoding(formula)
    whole = tn.contract(network, [head(formula), *names])
    as_drawn = tn.contract(printed_network(formula)).item()
    checks = [
        check("head 0", direct.values[0].tolist(), whole.values[0].tolist()),
        check("head 1", direct.values[1].tolist(), whole.values[1].tolist()),
        misprint("ones in the contraction", "C8", as_drawn, 2 ** len(names), tn.contract(network).item()),
    ]
    if formula == FORMULA:
        inputs = [list(map(str, core.names[1:])) for core in network.values()]
        checks.append(
            check("inputs of the cores", [["X0", "X1"], ["X2"], ["[X0 or X1]", "[not X2]"]], inputs)
        )
    return checks


if __name__ == "__main__":
    main(run)

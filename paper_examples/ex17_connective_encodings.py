"""Example 17: the basis encodings of negation, conjunction and disjunction.

The slice at head 1 is the connective's truth table, and the slice at head 0 that of its negation.
"""

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.report import main
from tnformal.errors import InputError
from tnformal.foundations import one_hot
from tnformal.logical import Formula, all_of, any_of, atom, atoms, head, syntactic_network


def encoding(formula: Formula) -> tn.Tensor:
    """Return the basis encoding of a formula, with its head as the first axis."""
    return tn.contract(syntactic_network(formula), [head(formula), *formula.atoms])


def run(arity: int = 2) -> list[Check]:
    """Encode `not`, and `and` and `or` of this many arguments."""
    if not isinstance(arity, int) or arity < 1:
        raise InputError(f"the arity must be a positive integer, not {arity!r}")
    arguments = atoms(f"X{k}" for k in range(arity))
    conjunction, disjunction = encoding(all_of(arguments)), encoding(any_of(arguments))
    checks = [check("not", [[0, 1], [1, 0]], encoding(~atom("X0")).values.tolist())]
    if arity == 2:
        return [
            *checks,
            check("and, head 0", [[1, 1], [1, 0]], conjunction.values[0].tolist()),
            check("and, head 1", [[0, 0], [0, 1]], conjunction.values[1].tolist()),
            check("or, head 0", [[1, 0], [0, 0]], disjunction.values[0].tolist()),
            check("or, head 1", [[0, 1], [1, 1]], disjunction.values[1].tolist()),
        ]
    for name, tensor, bit in ("and", conjunction, 1), ("or", disjunction, 0):
        corner = one_hot(dict.fromkeys(tensor.variables[1:], bit)).values
        checks.append(check(f"{name}, head {bit}", corner.tolist(), tensor.values[bit].tolist()))
        checks.append(
            check(f"{name}, head {1 - bit}", (1 - corner).tolist(), tensor.values[1 - bit].tolist())
        )
    return checks


if __name__ == "__main__":
    main(run)

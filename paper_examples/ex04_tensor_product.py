"""Example 4: the tensor product.

Contracting two tensors that share no variable, with every variable open, multiplies their entries.
"""

from collections.abc import Sequence

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.generic import check_entries, symbolic_array
from paper_examples.report import main


def factors(left: Sequence[int] = (2, 3), right: Sequence[int] = (2,)) -> tuple[tn.Tensor, tn.Tensor]:
    """Two tensors of these shapes, on X0, X1, ... and on Y0, Y1, ..., with a symbol for each entry."""
    return (
        tn.Tensor(symbolic_array("s", left), [f"X{k}" for k in range(len(left))]),
        tn.Tensor(symbolic_array("t", right), [f"Y{k}" for k in range(len(right))]),
    )


def run(left: Sequence[int] = (2, 3), right: Sequence[int] = (2,)) -> list[Check]:
    """The paper leaves the two shapes open."""
    first, second = factors(left, right)
    product = tn.contract([first, second], first.names + second.names)
    products = {x + y: s * t for x, s in first.items() for y, t in second.items()}
    return [
        check("shape", (*left, *right), product.values.shape),
        *check_entries("the product", products, product),
    ]


if __name__ == "__main__":
    main(run)

"""Example 1: the delta tensor.

It is 1 where all its variables agree and 0 elsewhere. At order 1 it is the vector of ones.
"""

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.report import main
from tnformal.foundations import delta


def delta_tensor(order: int = 3, dimension: int = 2) -> tn.Tensor:
    """The delta tensor on X0, X1, ..."""
    return delta([tn.Variable(f"X{k}", dimension) for k in range(order)])


def run(order: int = 3, dimension: int = 2) -> list[Check]:
    """The paper leaves order and dimension open."""
    tensor = delta_tensor(order, dimension)
    diagonal = {(state,) * order: 1 for state in range(dimension)}
    ones = tn.Tensor([1] * dimension, ["X0"])
    return [
        check("shape", (dimension,) * order, tensor.values.shape),
        check("entries that are not 0", diagonal, {state: entry for state, entry in tensor.items() if entry}),
        check("order 1 is the vector of ones", ones, delta_tensor(1, dimension)),
    ]


if __name__ == "__main__":
    main(run)

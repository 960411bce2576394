"""Example 5: a family of independent coin tosses.

Each probability z of heads gives one distribution of d tosses. By default z stays a symbol, so that a check
holds for the whole family.
"""

from typing import Any

from sympy import Expr

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.coins import bias, coin_tosses
from paper_examples.generic import check_tensor
from paper_examples.report import main
from tnformal.probabilistic import is_distribution


def run(d: int = 2, z: Any = None) -> list[Check]:
    """Toss a coin `d` times; `z` is its probability of heads, or None for a symbol."""
    z = bias(z)
    member = coin_tosses(d, z)
    formula = tn.Tensor.from_slices(
        member.variables,
        [
            (z ** sum(x) * (1 - z) ** (d - sum(x)), dict(zip(member.names, x, strict=True)))
            for x, _ in member.items()
        ],
    )
    total = tn.contract(member).map(lambda entry: entry.expand() if isinstance(entry, Expr) else entry)
    entries = check_tensor("z^k (1-z)^(d-k) at k heads", formula, member)
    if d == 2:  # the paper writes this case out
        printed = tn.Tensor([[(1 - z) ** 2, z * (1 - z)], [z * (1 - z), z**2]], member.variables)
        entries = check("the matrix of two tosses", printed, member, tolerance=1e-12)
    return [
        entries,
        check("the sum over all outcomes", tn.Tensor(1), total, tolerance=1e-12),
        check("each member is a distribution", True, is_distribution(member)),
    ]


if __name__ == "__main__":
    main(run)

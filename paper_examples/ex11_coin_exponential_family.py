"""Example 11: coin tosses are an exponential family of the head count.

The canonical parameter is theta = ln(z / (1-z)). The base measure is chosen as 1 (see erratum A6).
"""

import math
from typing import Any

import sympy

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.coins import bias, bits, coin_tosses, head_count
from paper_examples.generic import check_tensor
from paper_examples.report import main
from tnformal.probabilistic import ExponentialFamily, marginal


def coin_exponential_family(d: int = 3) -> ExponentialFamily:
    """The exponential family of the head count among `d` tosses, with base measure 1."""
    return ExponentialFamily(head_count(d))


def run(d: int = 2, z: Any = None) -> list[Check]:
    """Toss a coin `d` times; `z` is its probability of heads, or None for a symbol."""
    z = bias(z, strict=True)
    z = sympy.Rational(str(z)) if isinstance(z, float) else sympy.sympify(z)  # keeps exp(ln(...)) exact
    tosses, family = coin_tosses(d, z), coin_exponential_family(d)
    encoding, names = family.statistic.encoding, tosses.names

    activation = tn.Tensor([z**k * (1 - z) ** (d - k) for k in range(d + 1)], ["Y"])
    binomial = [math.comb(d, k) * activation[{"Y": k}] for k in range(d + 1)]
    counts = marginal([tosses, encoding], "Y").map(sympy.factor)

    theta = sympy.log(z / (1 - z))
    member = family.member([theta])
    powers = [z**k / (1 - z) ** k for k in range(d + 1)]
    partition = sympy.factor(tn.contract(member.network).item())
    elementary = tn.contract([tn.Tensor([1, sympy.exp(theta)], [bit]) for bit in bits(d)], names)
    return [
        check_tensor(
            "the activation z^k (1-z)^(d-k) gives P", tosses, tn.contract([encoding, activation], names)
        ),
        check("the head count is binomial", binomial, counts.values.tolist()),
        check("the activation at theta = ln(z/(1-z))", powers, member.activation["Y"].values.tolist()),
        check("the partition function", (1 - z) ** -d, partition),
        check_tensor("the member at theta is P", tosses, family.distribution([theta]).map(sympy.factor)),
        check_tensor(
            "the network is a product of (1, exp theta)", elementary, tn.contract(member.network, names)
        ),
    ]


if __name__ == "__main__":
    main(run)

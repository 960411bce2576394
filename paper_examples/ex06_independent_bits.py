"""Example 6: independent bits factor on the elementary graph.

Theorem 1 needs the bits to be mutually independent. Independence in pairs is too little (erratum A5).
"""

from fractions import Fraction
from typing import Any

import tnformal as tn
from paper_examples.checks import Check, check, misprint
from paper_examples.coins import bias, bits, coin_tosses
from paper_examples.generic import check_tensor
from paper_examples.report import main
from tnformal.foundations import elementary_graph
from tnformal.probabilistic import is_clique_capturing, marginal, markov_factors, separates


def parity_distribution() -> tn.Tensor:
    """Three fair bits, independent in pairs, whose sum is three times as often even as odd."""
    return tn.Tensor([[[3, 1], [1, 3]], [[1, 3], [3, 1]]], bits(3)) / 16


def product_of_marginals(joint: tn.Tensor) -> tn.Tensor:
    """The only distribution on the elementary graph that has the marginals of `joint`."""
    return tn.contract([marginal(joint, name) for name in joint.names], joint.names)


def run(d: int = 3, z: Any = Fraction(1, 3)) -> list[Check]:
    """Factor `d` independent bits that are each 1 with probability `z`."""
    z = bias(z, strict=True)
    joint = coin_tosses(d, z)
    names, graph = joint.names, elementary_graph(joint.names)
    factors = markov_factors(joint, graph)
    separated = all(separates(graph, names[:k], names[k:]) for k in range(d))
    coins = [tn.Tensor([1 - z, z], [name]) for name in names]
    scaled = [tn.normalize(factor, factor.names) for factor in factors.tensors]
    parity = parity_distribution()
    from_pairs, entry = product_of_marginals(parity).values.item(0), parity.values.item(0)
    return [
        check("the elementary graph is clique-capturing", True, is_clique_capturing(graph)),
        check("it separates disjoint sets of bits", True, separated),
        check_tensor("the factors multiply to P", joint, tn.contract(factors, names)),
        check("up to scale, the factors are the marginals", coins, scaled, tolerance=1e-9),
        misprint("P[0, 0, 0] of bits independent in pairs", "A5", from_pairs, Fraction(3, 16), entry),
    ]


if __name__ == "__main__":
    main(run)

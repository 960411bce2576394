"""Example 6: independent bits factor on the elementary graph.

The bits are i.i.d., so any two disjoint sets of them are independent, as Theorem 1 asks (see erratum A5).
"""

from fractions import Fraction
from typing import Any

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.coins import bias, coin_tosses
from paper_examples.generic import check_tensor
from paper_examples.report import main
from tnformal.foundations import elementary_graph
from tnformal.probabilistic import is_clique_capturing, markov_factors, separates


def run(d: int = 3, z: Any = Fraction(1, 3)) -> list[Check]:
    """Factor `d` independent bits that are each 1 with probability `z`."""
    z = bias(z, strict=True)
    joint = coin_tosses(d, z)
    names, graph = joint.names, elementary_graph(joint.names)
    factors = markov_factors(joint, graph)
    separated = all(separates(graph, names[:k], names[k:]) for k in range(d))
    coins = [tn.Tensor([1 - z, z], [name]) for name in names]
    scaled = [tn.normalize(factor, factor.names) for factor in factors.tensors]
    return [
        check("the elementary graph is clique-capturing", True, is_clique_capturing(graph)),
        check("it separates disjoint sets of bits", True, separated),
        check_tensor("the factors multiply to P", joint, tn.contract(factors, names)),
        check("up to scale, the factors are the marginals", coins, scaled, tolerance=1e-9),
    ]


if __name__ == "__main__":
    main(run)

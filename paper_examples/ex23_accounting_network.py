"""Example 23: a Hybrid Logic Network for a toy accounting model.

Exactly one account is booked (hard). An invoice with the feature F usually goes to the first account (soft).
"""

from typing import Any

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.report import main

FORMULAS = ("A1 xor A2", "F -> A1")
ATOMS = ("A1", "A2", "F")


def accounting_network(theta: Any) -> tn.HybridLogicNetwork:
    """Return the network in which the soft rule has the weight `theta`."""
    return tn.HybridLogicNetwork(FORMULAS, hard={0: 1}, weights=[0, theta], atoms=ATOMS)


def run(theta: Any = None) -> list[Check]:
    """Compare symbolically. The weight is a symbol by default; a float is read as a decimal fraction."""
    import sympy

    weight = accounting_network(sympy.Symbol("theta", real=True) if theta is None else theta).weights[1]
    weight = weight if isinstance(weight, sympy.Basic) else sympy.Rational(str(weight))
    model, boost = accounting_network(weight), sympy.exp(weight)
    hard_part = tn.HybridLogicNetwork(FORMULAS, hard=model.hard)
    soft_part = tn.HybridLogicNetwork(FORMULAS, weights=model.weights)
    partition, joint = model.markov_network.partition(), model.distribution()
    at_feature = [(partition * joint.slice({"F": f})).map(sympy.cancel).values.tolist() for f in (0, 1)]
    return [
        check("hard activation", [[0, 1], [1, 1]], _vectors(hard_part)),
        check("soft activation", [[1, 1], [1, boost]], _vectors(soft_part)),
        check("activation", [[0, 1], [1, boost]], _vectors(model)),
        check("Z", 1 + 3 * boost, partition),
        check("Z P[A1, A2, F=0]", [[0, boost], [boost, 0]], at_feature[0]),
        check("Z P[A1, A2, F=1]", [[0, 1], [boost, 0]], at_feature[1]),
    ]


def _vectors(model: tn.HybridLogicNetwork) -> list[Any]:
    return [vector.values.tolist() for vector in model.activations]


if __name__ == "__main__":
    main(run)

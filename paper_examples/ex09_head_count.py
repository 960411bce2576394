"""Example 9: the head count is sufficient for the bias of a coin.

Theorem 2 then splits the family into an activation on the count and a base measure that all members share.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.coins import bias, coin_tosses, head_count
from paper_examples.generic import check_tensor
from paper_examples.report import main
from tnformal.probabilistic import as_compactnets, factorize, is_sufficient, minimal_sufficient_statistic

BIASES = (Fraction(1, 2), Fraction(1, 3))


def coin_family(d: int = 3, biases: Sequence[Any] = BIASES) -> tn.Tensor:
    """The family P[X | Z] of `d` tosses, where the states of Z are the probabilities of heads."""
    parameter = tn.Variable("Z", biases)
    members = [coin_tosses(d, bias(z, strict=True)) for z in parameter.states]
    return tn.Tensor([member.values.tolist() for member in members], [parameter, *members[0].variables])


def run(d: int = 3, biases: Sequence[Any] = BIASES) -> list[Check]:
    """Factor the family of `d` tosses of a coin whose probability of heads is one of `biases`."""
    family, count = coin_family(d, biases), head_count(d)
    activation, base_measure = factorize(family, count, "Z")
    product = tn.contract([activation, count.encoding, base_measure], family.names)
    members = as_compactnets(family, count, "Z")
    recovered = [
        check_tensor(f"the CompActNet of z = {z}", family.slice({"Z": z}), member.distribution())
        for z, member in members.items()
    ]
    minimal = minimal_sufficient_statistic(family, "Z").heads[0]
    return [
        check("the head count is sufficient for Z", True, is_sufficient(family, count, "Z")),
        check("the variables of the activation", ("Y", "Z"), activation.names),
        check("the variables of the base measure", tuple(f"X{k}" for k in range(d)), base_measure.names),
        check_tensor("the factors multiply to P[X | Z]", family, product),
        *recovered,
        check("the values of a minimal statistic", d + 1 if len(members) > 1 else 1, minimal.dimension),
    ]


if __name__ == "__main__":
    main(run)

"""Example 8: a statistic that is sufficient for the probability.

Let Z be the probability of the state that is drawn. For a positive distribution, a statistic is sufficient
for Z exactly when the distribution is a function of it. With zeros, that holds on the support (erratum B3).
"""

import math
from fractions import Fraction
from typing import Any

import tnformal as tn
from paper_examples.checks import Check, check, misprint
from paper_examples.coins import bias, bits, coin_tosses, head_count
from paper_examples.report import main
from tnformal.foundations import Statistic
from tnformal.probabilistic import conditional, is_sufficient


def with_probability(distribution: tn.Tensor) -> tn.Tensor:
    """The joint distribution of the state and of Z, the probability of that state."""
    table = dict(distribution.items())
    probability = Statistic.from_functions({"Z": lambda *x: table[x]}, distribution.variables)
    return tn.contract([distribution, probability.encoding], [*distribution.names, "Z"])


def activation(distribution: tn.Tensor, statistic: Statistic) -> tn.Tensor:
    """The mean probability of the states on which the statistic has each value."""
    uniform = tn.normalize(statistic.encoding, statistic.arguments, given=statistic.heads)
    return tn.contract([distribution, uniform], statistic.heads)


def run(d: int = 3, z: Any = Fraction(1, 3)) -> list[Check]:
    """Take `d` tosses of a coin with the probability `z` of heads, and count the heads."""
    z = bias(z, strict=True)
    z = Fraction(str(z)) if isinstance(z, float) else z  # rounding must not split a value of Z in two
    tosses, count = coin_tosses(d, z), head_count(d)
    given_count = conditional([tosses, count.encoding], tosses.names, given="Y")
    shares = tn.Tensor([Fraction(1, math.comb(d, k)) for k in range(d + 1)], ["Y"])
    uniform = tn.contract([count.encoding, shares], given_count.names)
    expected = [z**k * (1 - z) ** (d - k) for k in range(d + 1)]

    certain, constant = tn.Tensor([1, 0], bits(1)), Statistic.from_functions({"Y": lambda _: 0}, bits(1))
    implied = not is_sufficient(with_probability(certain), constant, "Z") or _is_function_of(
        certain, constant
    )
    return [
        check(
            "the head count is sufficient for Z", True, is_sufficient(with_probability(tosses), count, "Z")
        ),
        check("given the count, its outcomes are equally likely", True, given_count == uniform),
        check("the activation", expected, activation(tosses, count).values.tolist()),
        check("encoding and activation contract to P", True, _is_function_of(tosses, count)),
        misprint("for P = (1, 0) too, a sufficient statistic determines P", "B3", True, False, implied),
    ]


def _is_function_of(distribution: tn.Tensor, statistic: Statistic) -> bool:
    return distribution == tn.contract(
        [statistic.encoding, activation(distribution, statistic)], distribution.names
    )


if __name__ == "__main__":
    main(run)

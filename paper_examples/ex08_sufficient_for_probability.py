"""Example 8: a statistic that is sufficient for the probability.

Let Z be the probability of the state that is drawn. For a positive distribution, a statistic is sufficient
for Z exactly when the distribution is a function of it. With zeros, that holds on the support (erratum B3).
"""

import math
from fractions import Fraction
from typing import Any

import tnformal as tn
from paper_examples.checks import Check, check, misprint
from paper_examples.coins import bias, bits, coin_tosses, constant_statistic, head_count
from paper_examples.generic import check_tensor
from paper_examples.report import main
from tnformal.foundations import Statistic
from tnformal.probabilistic import conditional, is_sufficient


def with_probability(distribution: tn.Tensor) -> tn.Tensor:
    """The joint distribution of the state and of Z, the probability of that state."""
    table = dict(distribution.items())
    probability = Statistic.from_functions({"Z": lambda *x: table[x]}, distribution.variables)
    return tn.contract([distribution, probability.encoding], [*distribution.names, "Z"])


def activation(distribution: tn.Tensor, statistic: Statistic, *, on_support: bool = False) -> tn.Tensor:
    """The mean probability of the states, or the possible states, on which the statistic has each value."""
    states = [statistic.encoding, *([distribution.support()] if on_support else [])]
    uniform = tn.normalize(states, statistic.arguments, given=statistic.heads)
    return tn.contract([distribution, uniform], statistic.heads)


def through(distribution: tn.Tensor, statistic: Statistic, *, on_support: bool = False) -> tn.Tensor:
    """Contract encoding and activation. This is `distribution` if any activation gives it."""
    tensors = [statistic.encoding, activation(distribution, statistic, on_support=on_support)]
    return tn.contract([*tensors, *([distribution.support()] if on_support else [])], distribution.names)


def run(d: int = 3, z: Any = Fraction(1, 3)) -> list[Check]:
    """Take `d` tosses of a coin with the probability `z` of heads, and count the heads."""
    z = bias(z, strict=True)
    z = Fraction(str(z)) if isinstance(z, float) else z  # rounding must not split a value of Z in two
    tosses, count = coin_tosses(d, z), head_count(d)
    given_count = conditional([tosses, count.encoding], tosses.names, given="Y")
    shares = tn.Tensor([Fraction(1, math.comb(d, k)) for k in range(d + 1)], ["Y"])
    uniform = tn.contract([count.encoding, shares], given_count.names)
    expected = [z**k * (1 - z) ** (d - k) for k in range(d + 1)]

    certain = tn.Tensor([1, 0], bits(1))
    printed, corrected = (through(certain, constant_statistic(), on_support=s) for s in (False, True))
    return [
        check(
            "the head count is sufficient for Z", True, is_sufficient(with_probability(tosses), count, "Z")
        ),
        check_tensor("given the count, its outcomes are equally likely", uniform, given_count),
        check("the activation", expected, activation(tosses, count).values.tolist()),
        check_tensor("encoding and activation contract to P", tosses, through(tosses, count)),
        misprint("the same for P = [1, 0] and a constant statistic", "B3", printed, certain, corrected),
    ]


if __name__ == "__main__":
    main(run)

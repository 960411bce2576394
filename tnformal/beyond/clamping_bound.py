"""Clamping bound: fixing variables of a non-negative network can only lower its sum.

The sum splits in the same way into the states where a formula holds and those where it fails. So bounds on
these two masses bound the formula's probability.
"""

import math
from collections.abc import Mapping

from tnformal.engine import Entry, divide, is_zero
from tnformal.errors import ZeroProbabilityError
from tnformal.foundations.network import Tensors
from tnformal.foundations.variable import State
from tnformal.probabilistic import MarkovNetwork


def clamping_bound(tensors: Tensors, states: Mapping[str, State]) -> Entry:
    """Return a lower bound on Z: the contraction of the slices at these states.

    >>> from tnformal import Tensor
    >>> clamping_bound([Tensor([[4, 1], [2, 3]], ["A", "B"])], {"B": 0})  # Z is 10
    6
    """
    network = MarkovNetwork(tensors).network
    for name, state in states.items():
        network.variable(name).index(state)
    slices = [t.slice({name: states[name] for name in t.names if name in states}) for t in network.tensors]
    return MarkovNetwork(
        slices, [v for name, v in network.variables.items() if name not in states]
    ).partition()


def probability_bounds(holds: tuple[Entry, Entry], fails: tuple[Entry, Entry]) -> tuple[Entry, Entry]:
    """Bound a formula's probability, from the lower and upper bounds on the masses where it holds and fails.

    >>> probability_bounds((1, 2), (2, 3))
    (Fraction(1, 4), Fraction(1, 2))
    """
    (least, most), (least_other, most_other) = holds, fails
    if is_zero(most) and is_zero(most_other):
        raise ZeroProbabilityError("every state has probability 0: the partition function is 0")
    lower = 1 if is_zero(most_other) else _share(least, most_other)
    return lower, 0 if is_zero(most) else _share(most, least_other)


def _share(mass: Entry, other: Entry) -> Entry:
    if mass + other == math.inf:  # two floats, whose halves have a sum in range
        mass, other = mass / 2, other / 2
    return divide(mass, mass + other)

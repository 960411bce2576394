"""Holder bound: by Hölder's inequality, summing a variable out of groups of tensors apart can only raise Z.

No table then has to hold the variables of all the groups at once.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from tnformal.engine import Entry, Kind, divide, is_zero, kind_of_entry
from tnformal.errors import HypothesisError
from tnformal.foundations import Tensor, contract
from tnformal.foundations.network import Tensors
from tnformal.probabilistic import MarkovNetwork


def power_sum(column: Sequence[Entry], weight: Fraction | int) -> Entry:
    """Return (Σ entry^(1/weight))^weight. The weight 1 gives the sum, and 0 the limit, which is the maximum.

    >>> [power_sum([3, 4], weight) for weight in (1, Fraction(1, 2), 0)]
    [7, 5.0, 4]
    """
    if weight == 0:
        return max(column)
    if weight == 1 and (total := sum(column)) != math.inf:
        return total
    if any(kind_of_entry(entry) is Kind.SYMBOLIC for entry in column):
        return sum(entry ** (1 / Fraction(weight)) for entry in column) ** weight
    if is_zero(scale := max(column)):
        return 0
    # Relative to the largest entry, no power leaves the range of a float.
    return divide(scale, sum(float(divide(entry, scale)) ** (1 / weight) for entry in column) ** -weight)


def split(groups: Sequence[Sequence[Tensor]], name: str, weights: Sequence[Fraction | int]) -> list[Tensor]:
    """Return each group's power sum over a variable. Their product is at least the sum over it of all groups.

    Raises
    ------
    HypothesisError
        Unless each group has a weight, none is negative, and they add up to 1.
    """
    if len(weights) != len(groups) or sum(weights) != 1 or min(weights) < 0:
        raise HypothesisError("each group needs a weight from 0 up, and the weights must add up to 1")
    results = []
    for group, weight in zip(groups, weights, strict=True):
        network = MarkovNetwork(group).network
        others = [variable for variable in network.variables.values() if variable.name != name]
        table = contract(network, [*others, name]).values
        sums = [power_sum(column, weight) for column in table.reshape(-1, table.shape[-1]).tolist()]
        results.append(Tensor(np.array(sums, dtype=object).reshape(table.shape[:-1]), others))
    return results


def holder_bound(tensors: Tensors, width: int) -> Entry:
    """Return an upper bound on Z, from tables of at most `width` variables, or as many as a tensor has.

    Variables go in the network's order, and groups get equal weights. `tnformal.bounds` chooses better.

    >>> triangle = [Tensor([[2, 1], [1, 1]], list(pair)) for pair in ("AB", "BC", "AC")]
    >>> round(holder_bound(triangle, width=2), 2), holder_bound(triangle, width=3)
    (18.32, 18)
    """
    network = MarkovNetwork(tensors).network
    left = list(network.tensors)
    for name, variable in network.variables.items():
        groups: list[list[Tensor]] = [[Tensor([1] * variable.dimension, [variable])]]
        for tensor in [tensor for tensor in left if name in tensor.names]:
            held = {other for member in groups[-1] for other in member.names}
            if len(held.union(tensor.names)) > max(width, len(held), len(tensor.names)):
                groups.append([])
            groups[-1].append(tensor)
        left = [tensor for tensor in left if name not in tensor.names]
        left += split(groups, name, [Fraction(1, len(groups))] * len(groups))
    return contract(left).item()

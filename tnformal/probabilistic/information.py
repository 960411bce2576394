"""Theorem 11: a statistic loses no information about the parameter exactly when it is sufficient."""

import math

from tnformal.engine import Entry, Kind, divide, is_zero, kind_of, log
from tnformal.foundations import Statistic, Tensor, contract
from tnformal.foundations.network import Tensors
from tnformal.foundations.variable import Names, conditions, names_of
from tnformal.probabilistic.conditional_independence import decoupled
from tnformal.probabilistic.distribution import weights
from tnformal.probabilistic.sufficiency import sample_of


def mutual_information(joint: Tensors, first: Names, second: Names, given: Names = ()) -> Entry:
    """Return I(first; second | given) in nats: a float that is never negative, or an expression.

    `joint` is a non-negative tensor or network, of any positive sum. With exact entries, independent
    variables give exactly 0.

    >>> round(mutual_information(Tensor([[1, 0], [0, 1]], ["A", "B"]), "A", "B"), 4)
    0.6931
    """
    first, second, given = names_of(first), names_of(second), conditions(given)
    table = weights(joint, first + second + given)
    table = table / contract(table).item()
    product = decoupled(table, first, second, given)
    pairs = zip(table.values.ravel().tolist(), product.values.ravel().tolist(), strict=True)
    if kind_of([table.values]) is Kind.SYMBOLIC:
        return sum(p * log(divide(p, q)) for p, q in pairs if not is_zero(p - q) and not is_zero(p))
    return math.fsum(_divergence(p, q) for p, q in pairs)


def information_loss(joint: Tensor, statistic: Statistic, parameter: Names) -> Entry:
    """Return I(Z; X) - I(Z; t(X)) in nats, for the parameter Z and the sample X: the rest of `joint`.

    It is computed as I(Z; X | t(X)), so that no digits cancel.
    """
    parameter = names_of(parameter)
    sample = sample_of(joint, statistic, parameter)
    return mutual_information([joint, statistic.encoding], sample, parameter, statistic.heads)


def _divergence(p: Entry, q: Entry) -> float:
    """Return p ln(p/q) - p + q. The last two cancel in the total, and make each term non-negative."""
    if p == 0:
        return float(q)
    ratio = divide(p, q)
    if abs(ratio - 1) < 1e-3:  # the logarithm would lose the digits that matter, so use its series
        excess = float(ratio - 1)
        return float(q) * excess**2 * (1 / 2 - excess / 6 + excess**2 / 12)
    return float(float(p) * log(ratio) - float(p - q))

"""Example 13: the sum of two integers in base m, as a chain of full adders."""

from numbers import Integral

from tnformal.errors import InputError
from tnformal.foundations import Variable
from tnformal.neural.decomposition_hypergraph import DecompositionHypergraph, Neuron


def adder(base: int, digits: int) -> DecompositionHypergraph:
    """Return the decomposition hypergraph of the sum of two numbers, with the edges `e0`, `e1`, ...

    Digit k has the weight `base**k`. The summands have the digits `Xk` and `X~k`, the sum has `Yk`, and
    `Zk` is a carry. The last carry is the sum's top digit, and so has `base` states (erratum B6).

    >>> adder(10, 1)({"X0": 7, "X~0": 8})
    {'Y0': 5, 'Y1': 1}
    """
    for name, value, least in ("base", base, 2), ("digits", digits, 1):
        if not isinstance(value, Integral) or value < least:
            raise InputError(f"{name} must be an integer of at least {least}, not {value!r}")

    def local_sum(*summands: int) -> tuple[int, int]:
        return sum(summands) % base, sum(summands) // base

    carries = [*(Variable(f"Z{k}") for k in range(digits - 1)), Variable(f"Y{digits}", base)]
    neurons = {}
    for k, carry in enumerate(carries):
        x, other_x, y = (Variable(f"{letter}{k}", base) for letter in ("X", "X~", "Y"))
        neurons[f"e{k}"] = Neuron(local_sum, [carries[k - 1], x, other_x] if k else [x, other_x], [y, carry])
    return DecompositionHypergraph(neurons)

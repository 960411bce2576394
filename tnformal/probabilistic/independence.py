"""Definition 10: variables are independent when their distribution is the product of their marginals."""

from tnformal.foundations import contract
from tnformal.foundations.network import Tensors
from tnformal.foundations.variable import Names, names_of
from tnformal.probabilistic.distribution import weights


def is_independent(joint: Tensors, first: Names, second: Names) -> bool:
    """Whether the variables `first` are independent of the variables `second`.

    `joint` is a non-negative tensor or network, of any positive sum. Its other variables are summed out.
    Exact entries are compared exactly, and floats to a relative 1e-9.

    >>> from tnformal import Tensor
    >>> is_independent(Tensor([[1, 2], [3, 6]], ["A", "B"]), "A", "B")
    True
    """
    first, second = names_of(first), names_of(second)
    table = weights(joint, first + second)
    product = contract([contract(table, first), contract(table, second)], table.names)
    return product.is_close(table * contract(table).item())

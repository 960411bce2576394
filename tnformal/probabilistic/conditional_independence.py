"""Definition 11 and Corollary 1: conditional independence holds exactly when P = P[A|C] P[B|C] P[C]."""

from tnformal.errors import HypothesisError
from tnformal.foundations import Tensor, contract, normalize
from tnformal.foundations.network import Tensors
from tnformal.foundations.variable import Names, conditions, names_of
from tnformal.probabilistic.distribution import weights
from tnformal.probabilistic.marginals import reciprocal


def is_conditionally_independent(joint: Tensors, first: Names, second: Names, given: Names) -> bool:
    """Whether `first` is independent of `second` at each state of `given`.

    `joint` is a non-negative tensor or network, of any positive sum. Its other variables are summed out.
    Exact entries are compared exactly, and floats to a relative 1e-9.

    >>> chain = [Tensor([[2, 1], [1, 2]], ["A", "C"]), Tensor([[2, 1], [1, 2]], ["C", "B"])]
    >>> [is_conditionally_independent(chain, "A", "B", given) for given in (["C"], [])]
    [True, False]
    """
    first, second, given = names_of(first), names_of(second), conditions(given)
    table = weights(joint, first + second + given)
    return table.is_close(decoupled(table, first, second, given))


def conditional_factors(
    joint: Tensors, first: Names, second: Names, given: Names
) -> tuple[Tensor, Tensor, Tensor]:
    """Return P[first | given], P[second | given] and P[given], which multiply to the joint of all three.

    Raises
    ------
    HypothesisError
        If `first` and `second` are dependent at some state of `given`.
    """
    first, second, given = names_of(first), names_of(second), conditions(given)
    table = weights(joint, first + second + given)
    if not is_conditionally_independent(table, first, second, given):
        raise HypothesisError(f"{list(first)} and {list(second)} are dependent given {list(given)}")
    return normalize(table, first, given), normalize(table, second, given), normalize(table, given)


def decoupled(
    table: Tensor, first: tuple[str, ...], second: tuple[str, ...], given: tuple[str, ...]
) -> Tensor:
    """Return the table in which the independence holds, and each side has the same marginal with `given`."""
    # Unlike `normalize`, a reciprocal never rounds a tiny share to 0.
    sides = [contract(table, first + given), contract(table, second + given)]
    return contract([*sides, reciprocal(contract(table, given))], table.names)

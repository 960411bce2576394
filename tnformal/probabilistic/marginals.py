"""Definition 9: a marginal distribution is a contraction, and a conditional one is a normalization."""

from tnformal.engine import divide, is_zero
from tnformal.foundations import Tensor, normalize
from tnformal.foundations.network import Tensors
from tnformal.foundations.variable import Names, conditions, names_of
from tnformal.probabilistic.distribution import weights


def marginal(joint: Tensors, names: Names) -> Tensor:
    """Return the distribution of `names`. `joint` is a non-negative tensor or network, of any positive sum.

    >>> 10 * marginal(Tensor([[1, 2], [3, 4]], ["A", "B"]), "A")
    Tensor([3, 7], ['A'])
    """
    return conditional(joint, names, given=())


def conditional(joint: Tensors, names: Names, given: Names) -> Tensor:
    """Return the distribution of `names` at each state of `given`; uniform where that state is impossible.

    >>> 4 * conditional(Tensor([[1, 0], [3, 0]], ["A", "B"]), "A", given="B")
    Tensor([[1, 2], [3, 2]], ['A', 'B'])
    """
    names, given = names_of(names), conditions(given)
    return normalize(weights(joint, names + given), names, given)


def reciprocal(tensor: Tensor) -> Tensor:
    """Invert each entry but 0, so that a contraction with the result divides by `tensor`."""
    return tensor.map(lambda entry: 0 if is_zero(entry) else divide(1, entry))

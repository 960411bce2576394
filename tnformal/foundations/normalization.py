"""Definition 4: a normalization scales each slice of a contraction to sum 1; one of sum 0 turns uniform."""

import math
from collections.abc import Mapping

from tnformal import engine
from tnformal.foundations.contraction import contract
from tnformal.foundations.network import Tensors
from tnformal.foundations.tensor import Tensor, trusted_tensor
from tnformal.foundations.variable import Names, conditions, listed, names_of


def normalize(tensors: Tensors, keep: Names, given: Names = ()) -> Tensor:
    """Contract `tensors` to the axes `keep` and `given`, and make it sum to 1 at each state of `given`.

    Floats come back as float64, so a share below 1e-308 of its slice is rounded to 0. Where entries of
    both signs cancel, a slice is summed exactly, and a quotient outside float64 is an `mpmath.mpf`.

    >>> normalize(Tensor([[1, 0], [3, 0]], ["A", "B"]), ["A"], given=["B"]).values.tolist()
    [[Fraction(1, 4), Fraction(1, 2)], [Fraction(3, 4), Fraction(1, 2)]]
    """
    outgoing, incoming = listed(keep), conditions(given) if isinstance(given, Mapping) else listed(given)
    joint = contract(tensors, outgoing + incoming)
    shape = joint.values.shape
    columns = joint.values.reshape(math.prod(shape[: len(outgoing)]), -1)
    return trusted_tensor(
        engine.normalize_columns(columns).reshape(shape), joint.variables, names_of(outgoing)
    )


def is_normalized(tensor: Tensor, given: Names = ()) -> bool:
    """Whether `tensor` sums to 1 at each state of `given`: exactly, or for floats to within 1e-9."""
    sums = contract(tensor, conditions(given))
    return sums.is_close(sums.map(lambda _: 1))

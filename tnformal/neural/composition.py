"""Lemma 2: the basis encoding of a composition is the contraction of the basis encodings of its parts."""

from tnformal.errors import HypothesisError
from tnformal.foundations.contraction import contract
from tnformal.foundations.network import TensorNetwork, Tensors, as_network
from tnformal.foundations.tensor import Tensor, trusted_tensor
from tnformal.foundations.variable import HelperName
from tnformal.neural.wiring import arrows_of, feeding_edges, feeding_order


def compose(outer: Tensor, inner: Tensors) -> Tensor:
    """Feed the outputs of the `inner` encodings to the inputs of `outer` that have the same names.

    The result is directed. Its axes are the outputs of `outer`, then the inputs that nothing feeds.

    Raises
    ------
    HypothesisError
        If a tensor has no outputs, an inner output is never read or is produced twice, or there is a cycle.

    Examples
    --------
    >>> from tnformal.foundations import Variable, basis_encoding
    >>> x, h, y = Variable("X", 3), Variable("H"), Variable("Y")
    >>> compose(basis_encoding(lambda h: 1 - h, [h], y), [basis_encoding(lambda x: x % 2, [x], h)])
    Tensor([[0, 1, 0], [1, 0, 1]], ['Y', 'X'])
    """
    parts = as_network(inner)
    network = TensorNetwork({**parts, HelperName("outer"): outer})
    arrows = arrows_of(network)
    feeding_order(feeding_edges(arrows))
    for key, (_, outputs) in arrows.items():
        if not outputs:
            raise HypothesisError(f"tensor {key!r} has no outputs; only directed tensors can be composed")
    read = dict.fromkeys(name for inputs, _ in arrows.values() for name in inputs)
    fed = dict.fromkeys(name for part in parts.tensors for name in part.outputs)
    if unread := [name for name in fed if name not in read]:
        raise HypothesisError(f"no function reads the inner outputs {unread}; name them as its inputs")
    whole = contract(network, [*outer.outputs, *(name for name in read if name not in fed)])
    return trusted_tensor(whole.values, whole.variables, outer.outputs)

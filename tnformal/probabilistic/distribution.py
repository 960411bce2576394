"""Definition 8: a distribution is a non-negative tensor of sum 1, and a family is one for each parameter."""

from tnformal.errors import EntryError, HypothesisError, InputError, ZeroProbabilityError
from tnformal.foundations import Tensor, contract, is_normalized
from tnformal.foundations.network import Tensors, as_network
from tnformal.foundations.variable import Names, names_of


def is_distribution(tensor: Tensor, given: Names = ()) -> bool:
    """Whether `tensor` is a distribution at each state of `given`. A sum of floats may be off by 1e-9.

    >>> table = Tensor([[1, 1], [0, 0]], ["X", "Z"])
    >>> is_distribution(table), is_distribution(table, given="Z")
    (False, True)
    """
    require_tensor(tensor)
    return is_normalized(tensor, given) and tensor.is_nonnegative


def require_distribution(tensor: Tensor, given: Names = ()) -> None:
    """Refuse `tensor` unless it is a distribution at each state of `given`."""
    require_tensor(tensor)
    _require_nonnegative(tensor)
    sums = contract(tensor, names_of(given))
    for state, total in sums.items():
        if not Tensor(total).is_close(Tensor(1)):
            where = f" at {dict(zip(sums.names, state, strict=True))}" if state else ""
            raise HypothesisError(f"the tensor on {list(tensor.names)} sums to {total}{where}, not to 1")


def require_tensor(tensor: object) -> None:
    """Refuse anything but a single tensor."""
    if not isinstance(tensor, Tensor):
        raise InputError(
            f"expected one Tensor, not a {type(tensor).__name__}; `contract` joins a network to one"
        )


def weights(joint: Tensors, keep: Names) -> Tensor:
    """Contract `joint` to `keep`, refusing it unless it is a positive multiple of a distribution."""
    network = as_network(joint)
    for tensor in network.tensors:
        _require_nonnegative(tensor)
    table = contract(network, names_of(keep))
    if not table.support().values.any():
        raise ZeroProbabilityError(
            f"every state of {list(table.names)} has weight 0, so there is no distribution"
        )
    return table


def _require_nonnegative(tensor: Tensor) -> None:
    if not tensor.is_nonnegative:
        raise EntryError(f"the tensor on {list(tensor.names)} has a negative entry, so it is no distribution")

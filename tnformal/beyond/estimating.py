"""What the three estimates share: how they read their arguments."""

from numbers import Integral

from tnformal.engine import Kind, kind_of
from tnformal.errors import EntryError, InputError, ZeroProbabilityError
from tnformal.foundations import TensorNetwork
from tnformal.foundations.network import Tensors
from tnformal.probabilistic.markov_network import MarkovNetwork, Model, as_markov_network


def weights_of(model: Model | Tensors) -> TensorNetwork:
    """Return the factors and the evidence as one network of non-negative numbers."""
    seen = as_markov_network(model) if isinstance(model, Model) else MarkovNetwork(model)
    tensors = [*seen.network.tensors, *seen.evidence]
    if kind_of(tensor.values for tensor in tensors) is Kind.SYMBOLIC:
        raise EntryError(
            "an estimate needs numbers, not SymPy expressions; substitute values for the symbols"
        )
    return TensorNetwork(tensors, seen.network.variables.values())


def whole(what: str, number: object, least: int = 0) -> int:
    """Return a count or a seed as an `int`, and refuse anything else."""
    if isinstance(number, Integral) and not isinstance(number, bool) and int(number) >= least:
        return int(number)
    raise InputError(f"`{what}` must be a whole number from {least} up, not {number!r}")


def no_mass() -> ZeroProbabilityError:
    """Build the refusal of a model without a distribution."""
    return ZeroProbabilityError("no state of positive weight agrees with the model and its evidence")

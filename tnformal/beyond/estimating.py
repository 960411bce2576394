"""What the three estimates share: how they read their arguments."""

from collections.abc import Sequence
from numbers import Integral

from tnformal.engine import Kind, kind_of
from tnformal.errors import EntryError, InputError, ZeroProbabilityError
from tnformal.foundations import Tensor, TensorNetwork
from tnformal.foundations.network import Tensors
from tnformal.foundations.variable import HelperName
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


def factors(network: TensorNetwork) -> list[list[Tensor]]:
    """Group the tensors that helper variables join. Those must be summed: held fixed, they stop any step."""
    graph, left, groups = network.hypergraph, dict(network), []
    helpers: set[str] = {name for name in network.variables if isinstance(name, HelperName)}
    while left:
        groups.append(group := [left.popitem()[1]])
        for tensor in group:
            for name in filter(helpers.__contains__, tensor.names):
                helpers.remove(name)
                group += [left.pop(key) for key in graph.edges_at(name) if key in left]
    return groups


def shown(tensors: Sequence[Tensor]) -> list[str]:
    """Return the variables of some tensors, without the helper variables."""
    return list(dict.fromkeys(n for tensor in tensors for n in tensor.names if not isinstance(n, HelperName)))


def whole(what: str, number: object, least: int = 0) -> int:
    """Return a count or a seed as an `int`, and refuse anything else."""
    if isinstance(number, Integral) and not isinstance(number, bool) and int(number) >= least:
        return int(number)
    raise InputError(f"`{what}` must be a whole number from {least} up, not {number!r}")


def no_mass() -> ZeroProbabilityError:
    """Build the refusal of a model without a distribution."""
    return ZeroProbabilityError("no state of positive weight agrees with the model and its evidence")

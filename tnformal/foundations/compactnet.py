"""Definition 7: a CompActNet computes a statistic, weighs its values by an activation, and normalizes.

The base measure is the third argument that Corollary 2 and Definition 16 use (erratum C1).
"""

from dataclasses import dataclass
from functools import cached_property

from tnformal.errors import DimensionError, EntryError
from tnformal.foundations.arguments import require
from tnformal.foundations.contraction import contract
from tnformal.foundations.hypergraph import Hypergraph
from tnformal.foundations.network import TensorNetwork, Tensors, as_network
from tnformal.foundations.normalization import normalize
from tnformal.foundations.statistic import Statistic
from tnformal.foundations.tensor import Tensor
from tnformal.foundations.variable import HelperName, Names, names_of


@dataclass(frozen=True, init=False)
class CompActNet:
    """A statistic, a non-negative activation network on its heads, and a base measure on its arguments.

    Any other variable of the activation is hidden: it is summed out within the activation.

    >>> from tnformal.foundations import Variable
    >>> parity = Statistic.from_functions({"odd": lambda a, b: a ^ b}, [Variable("A"), Variable("B")])
    >>> 2 * CompActNet(parity, Tensor([0, 5], ["odd"])).distribution()
    Tensor([[0, 1], [1, 0]], ['A', 'B'])
    """

    statistic: Statistic
    activation: TensorNetwork
    base_measure: TensorNetwork

    def __init__(self, statistic: Statistic, activation: Tensors, base_measure: Tensors = ()) -> None:
        require(statistic, Statistic, "a Statistic")
        object.__setattr__(self, "statistic", statistic)
        object.__setattr__(self, "activation", as_network(activation))
        object.__setattr__(self, "base_measure", as_network(base_measure))
        for part, network in ("activation", self.activation), ("base measure", self.base_measure):
            for key, tensor in network.items():
                if not tensor.is_nonnegative:
                    raise EntryError(
                        f"tensor {key!r} of the {part}, on {list(tensor.names)}, has a negative entry"
                    )
        arguments = set(names_of(statistic.arguments))
        if direct := [name for name in self.activation.variables if name in arguments]:
            raise DimensionError(f"the activation holds the arguments {direct}; it may see only the heads")
        if foreign := [name for name in self.base_measure.variables if name not in arguments]:
            raise DimensionError(f"the base measure holds {foreign}, which are no arguments of the statistic")
        _ = self.network  # building it refuses states that differ between the parts

    @cached_property
    def network(self) -> TensorNetwork:
        """All tensors, keyed `(part, key)` for the parts computation, activation and base measure."""
        heads = set(names_of(self.statistic.heads))
        tensors = {("computation", i): core for i, core in enumerate(self.statistic.cores)}
        for key, tensor in self.activation.items():
            hidden = {name: HelperName(name, ("hidden", name)) for name in tensor.names if name not in heads}
            tensors["activation", key] = tensor.rename(hidden) if hidden else tensor
        tensors |= {("base measure", key): tensor for key, tensor in self.base_measure.items()}
        return TensorNetwork(tensors, self.statistic.arguments)

    def distribution(self) -> Tensor:
        """Return the distribution of the statistic's arguments as one tensor."""
        return normalize(self.network, self.statistic.arguments)

    def on_maximal_graph(self) -> "CompActNet":
        """Return the same distribution with its activation contracted to a single tensor."""
        return CompActNet(self.statistic, contract(self.activation, self.statistic.heads), self.base_measure)


def elementary_graph(nodes: Names) -> Hypergraph:
    """Return the hypergraph with one edge for each node."""
    return Hypergraph([[node] for node in names_of(nodes)])


def maximal_graph(nodes: Names) -> Hypergraph:
    """Return the hypergraph with one edge that holds every node."""
    return Hypergraph([names_of(nodes)])

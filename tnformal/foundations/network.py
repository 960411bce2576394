"""Definition 2: a tensor network puts a tensor on each edge of a hypergraph of variables."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TypeAlias

from tnformal.errors import InputError, unknown_name
from tnformal.foundations.hypergraph import EdgeKey, Hypergraph
from tnformal.foundations.tensor import Tensor
from tnformal.foundations.variable import Variable, by_name

Tensors: TypeAlias = Tensor | Iterable[Tensor] | Mapping[EdgeKey, Tensor]
"""What is accepted as a network: one tensor, an iterable of them, or a mapping from edge keys to them."""


class TensorNetwork(Mapping[EdgeKey, Tensor]):
    """An immutable mapping from edge keys to tensors that agree on the states of their variables.

    `variables` fixes the order of the variables, and adds those that lie in no tensor.

    >>> network = TensorNetwork({"prior": Tensor([1, 3], ["A"]), "link": Tensor([[1, 0], [1, 1]], ["A", "B"])})
    >>> network.hypergraph.edges["link"]
    ('A', 'B')
    """

    def __init__(self, tensors: Tensors, variables: Iterable[Variable] = ()) -> None:
        if not isinstance(tensors, Tensor | Iterable):
            raise InputError(f"a network is an iterable or a mapping of tensors, not {tensors!r}")
        if isinstance(tensors, Tensor):
            tensors = [tensors]
        self._tensors = dict(tensors.items() if isinstance(tensors, Mapping) else enumerate(tensors))
        found = list(variables)
        if not all(isinstance(variable, Variable) for variable in found):
            raise InputError("`variables` takes Variable objects, which know their states, and no bare names")
        if isinstance(tensors, TensorNetwork):
            found += tensors.variables.values()
        for key, tensor in self._tensors.items():
            if not isinstance(tensor, Tensor):
                raise InputError(f"edge {key!r} of the network holds a {type(tensor).__name__}, not a Tensor")
            found += tensor.variables
        self._variables = by_name(found)

    @property
    def variables(self) -> Mapping[str, Variable]:
        """The variables by name, in order of appearance."""
        return MappingProxyType(self._variables)

    @cached_property
    def hypergraph(self) -> Hypergraph:
        """The hypergraph that the tensors decorate."""
        return Hypergraph({key: tensor.names for key, tensor in self._tensors.items()}, self._variables)

    def variable(self, name: str) -> Variable:
        """Return the variable of this name."""
        if not isinstance(name, str) or name not in self._variables:
            raise unknown_name("variable", name, self._variables)
        return self._variables[name]

    @property
    def tensors(self) -> tuple[Tensor, ...]:
        """The tensors, in order."""
        return tuple(self._tensors.values())

    def __getitem__(self, key: EdgeKey) -> Tensor:
        return self._tensors[key]

    def __iter__(self) -> Iterator[EdgeKey]:
        return iter(self._tensors)

    def __len__(self) -> int:
        return len(self._tensors)

    def __repr__(self) -> str:
        return f"<TensorNetwork of {len(self)} tensors on {len(self._variables)} variables>"


def as_network(tensors: Tensors) -> TensorNetwork:
    """Return `tensors` as a network, without checking again one that already is."""
    return tensors if isinstance(tensors, TensorNetwork) else TensorNetwork(tensors)

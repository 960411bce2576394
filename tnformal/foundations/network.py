"""Definition 2: a tensor network puts a tensor on each edge of a hypergraph of variables."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TypeAlias

from tnformal.errors import InputError, unknown_name
from tnformal.foundations.arguments import keyed
from tnformal.foundations.display import network_html
from tnformal.foundations.hypergraph import EdgeKey, Hypergraph
from tnformal.foundations.tensor import Tensor, trusted_tensor
from tnformal.foundations.variable import Variable, by_name, variables_of

Tensors: TypeAlias = Tensor | Iterable[Tensor] | Mapping[EdgeKey, Tensor]
"""What is accepted as a network: one tensor, an iterable of them, or a mapping from edge keys to them."""


class TensorNetwork(Mapping[EdgeKey, Tensor]):
    """An immutable mapping from edge keys to tensors that agree on the states of their variables.

    `variables` fixes the order of the variables, and adds those that lie in no tensor. An axis that is
    only numbered takes the labels that its variable has elsewhere.

    >>> network = TensorNetwork({"prior": Tensor([1, 3], ["A"]), "link": Tensor([[1], [2]], ["A", "B"])})
    >>> network.hypergraph.edges["link"]
    ('A', 'B')
    """

    def __init__(self, tensors: Tensors, variables: Iterable[Variable] = ()) -> None:
        self._tensors = keyed_tensors(tensors)
        found = list(variables_of(variables))
        if isinstance(tensors, TensorNetwork):
            found += tensors.variables.values()
        for tensor in self._tensors.values():
            found += tensor.variables
        found = list(dict(zip(map(id, found), found, strict=True)).values())  # most come many times
        self._variables = known = by_name(found)
        if any(known[v.name] is not v and known[v.name].states != v.states for v in found):
            for key, tensor in self._tensors.items():
                labelled = tuple([known[name] for name in tensor.names])
                self._tensors[key] = trusted_tensor(tensor.values, labelled, tensor.outputs)

    @property
    def variables(self) -> Mapping[str, Variable]:
        """The variables by name, in order of appearance."""
        return MappingProxyType(self._variables)

    @cached_property
    def hypergraph(self) -> Hypergraph:
        """The hypergraph that the tensors decorate."""
        return Hypergraph({key: tensor.names for key, tensor in self._tensors.items()}, list(self._variables))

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

    def __eq__(self, other: object) -> bool:
        # A variable in no tensor counts: it multiplies every contraction by its dimension.
        if not isinstance(other, TensorNetwork):
            return super().__eq__(other)
        return self._variables == other._variables and self._tensors == other._tensors

    def __hash__(self) -> int:
        return hash(frozenset(self._tensors.items()))

    def _repr_html_(self) -> str:
        return network_html(self, len(self._variables))

    def __repr__(self) -> str:
        return f"<TensorNetwork of {len(self)} tensors on {len(self._variables)} variables>"


def keyed_tensors(tensors: Tensors) -> dict[EdgeKey, Tensor]:
    """Return `tensors` by their edge keys, and refuse anything else among them."""
    if isinstance(tensors, Tensor):
        return {0: tensors}
    found = keyed(tensors, "a network is an iterable or a mapping of tensors")
    for key, tensor in found.items():
        if not isinstance(tensor, Tensor):
            raise InputError(f"edge {key!r} of the network holds a {type(tensor).__name__}, not a Tensor")
    return found


def as_network(tensors: Tensors) -> TensorNetwork:
    """Return `tensors` as a network, without checking again one that already is."""
    return tensors if isinstance(tensors, TensorNetwork) else TensorNetwork(tensors)

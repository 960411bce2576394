"""Definition 12: a Markov network is the normalized product of non-negative tensors."""

import copy
from collections.abc import Iterable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Self

import numpy as np

from tnformal import engine
from tnformal.engine.entries import Array, Entry, is_zero, log
from tnformal.engine.layout import Scope
from tnformal.errors import EntryError, InputError, ZeroProbabilityError
from tnformal.foundations import Tensor, TensorNetwork, Variable, contract, normalize, one_hot
from tnformal.foundations.network import Tensors
from tnformal.foundations.tensor import trusted_tensor
from tnformal.foundations.variable import HelperName, Names, State, names_of


class MarkovNetwork:
    """The distribution in proportion to a product of non-negative tensors, and its exact queries.

    `variables` fixes the order of the variables, and adds those that lie in no tensor.

    >>> model = MarkovNetwork([Tensor([[1, 2], [3, 4]], ["A", "B"])])
    >>> model.partition(), model.most_probable()
    (10, {'A': 1, 'B': 1})
    >>> model.given({"B": 0}).marginals()["A"][{"A": 1}]
    Fraction(3, 4)
    """

    def __init__(self, tensors: Tensors, variables: Iterable[Variable] = ()) -> None:
        self._network = TensorNetwork(tensors, variables)
        self._evidence: tuple[Tensor, ...] = ()
        for key, tensor in self._network.items():
            if not tensor.is_nonnegative:
                raise EntryError(f"factor {key!r}, on {list(tensor.names)}, has a negative entry")

    @property
    def network(self) -> TensorNetwork:
        """The factors."""
        return self._network

    @cached_property
    def variables(self) -> Mapping[str, Variable]:
        """The variables by name, without the helper variables that a construction added."""
        named = self._network.variables.items()
        return MappingProxyType(
            {name: variable for name, variable in named if not isinstance(name, HelperName)}
        )

    def given(self, evidence: Mapping[str, State]) -> Self:
        """Return the model in which these variables are observed in these states."""
        seen = copy.copy(self)
        seen._evidence += tuple(
            one_hot({self._network.variable(name): state}) for name, state in evidence.items()
        )
        return seen

    def partition(self) -> Entry:
        """Return the mass that agrees with the evidence; it is exact if the entries are."""
        return contract(self._whole()).item()

    def log_partition(self) -> float:
        """Return the natural logarithm of `partition`, and `-inf` if that is 0."""
        return log(self.partition())  # type: ignore[no-any-return]

    def marginal(self, names: Names) -> Tensor:
        """Return the joint distribution of some variables."""
        joint = contract(self._whole(), names_of(names))
        if is_zero(contract(joint).item()):
            raise self._no_mass()
        return normalize(joint, joint.names)

    def marginals(self, names: Names | None = None) -> dict[str, Tensor]:
        """Return the distribution of each variable, or of each in `names`."""
        wanted = [
            self._network.variable(name) for name in (self.variables if names is None else names_of(names))
        ]
        labels = {name: label for label, name in enumerate(self._network.variables)}
        total, shares = engine.marginals(*self._labelled(), [labels[variable.name] for variable in wanted])
        if is_zero(total):
            raise self._no_mass()
        return {v.name: trusted_tensor(share, (v,)) for v, share in zip(wanted, shares, strict=True)}

    def most_probable(self) -> dict[str, State]:
        """Return a joint state of the largest probability."""
        states = engine.most_probable(*self._labelled())
        if states is None:
            raise self._no_mass()
        pairs = zip(self._network.variables.values(), states, strict=True)
        return {v.name: v.states[state] for v, state in pairs if v.name in self.variables}

    def sample(self, count: int, *, seed: int | None = None) -> dict[str, Array]:
        """Draw `count` independent joint states, as an array of states for each variable."""
        if count < 0:
            raise InputError(f"cannot draw {count} samples")
        states = engine.sample(*self._labelled(), count, np.random.default_rng(seed))
        if states is None:
            raise self._no_mass()
        pairs = zip(self._network.variables.values(), states, strict=True)
        return {v.name: np.array(v.states)[row] for v, row in pairs if v.name in self.variables}

    def _whole(self) -> TensorNetwork:
        return TensorNetwork([*self._network.tensors, *self._evidence], self._network.variables.values())

    def _labelled(self) -> tuple[list[Array], list[Scope], list[int]]:
        network = self._whole()
        labels = {name: label for label, name in enumerate(network.variables)}
        scopes = [tuple([labels[name] for name in tensor.names]) for tensor in network.tensors]
        return [t.values for t in network.tensors], scopes, [v.dimension for v in network.variables.values()]

    def _no_mass(self) -> ZeroProbabilityError:
        if self._evidence:
            return ZeroProbabilityError("the evidence has probability 0 in this model")
        return ZeroProbabilityError("every state has probability 0: the partition function is 0")

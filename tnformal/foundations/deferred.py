"""A network that a reader builds as the engine takes it. Making its tensors can take longer than a sum."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from tnformal.engine import Array, Problem, Scope
from tnformal.foundations.hypergraph import EdgeKey
from tnformal.foundations.network import TensorNetwork
from tnformal.foundations.tensor import Tensor, trusted_tensor
from tnformal.foundations.variable import Variable


class DeferredNetwork(TensorNetwork):
    """Non-negative arrays on positions among `variables`. Nothing is checked, and tensors are made when read.

    `heads` gives the output of each directed tensor.
    """

    def __init__(
        self,
        arrays: list[Array],
        scopes: list[Scope],
        variables: Sequence[Variable],
        heads: Mapping[int, str],
    ) -> None:
        self._variables, self._heads = {variable.name: variable for variable in variables}, heads
        self.problem = Problem(arrays, scopes, [len(variable.states) for variable in variables], (), {})

    @cached_property
    def _tensors(self) -> dict[EdgeKey, Tensor]:  # type: ignore[override]
        variable, heads = list(self._variables.values()).__getitem__, self._heads
        return {
            k: trusted_tensor(array, tuple(map(variable, scope)), (heads[k],) if k in heads else ())
            for k, (array, scope) in enumerate(zip(self.problem.arrays, self.problem.scopes, strict=True))
        }

    def __len__(self) -> int:
        return len(self.problem.arrays)

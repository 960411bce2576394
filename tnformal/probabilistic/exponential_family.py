"""Definition 16: an exponential family activates each head of a statistic by exp(weight * value)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from tnformal.engine import Entry, exp, kind_of_entry
from tnformal.errors import EntryError, InputError
from tnformal.foundations import CompActNet, Statistic, Tensor, TensorNetwork, Variable, contract
from tnformal.foundations.arguments import one_for_each, require
from tnformal.foundations.network import Tensors, as_network
from tnformal.foundations.variable import names_of
from tnformal.probabilistic.markov_network import MarkovNetwork

Weights: TypeAlias = Iterable[Entry] | Mapping[str, Entry]
"""The canonical parameter: one number for each head, in their order or by their names."""


@dataclass(frozen=True, init=False)
class ExponentialFamily:
    """The distributions proportional to `base_measure(x) exp(<weights, statistic(x)>)`.

    The states of the statistic's heads must be numbers. Weights may be of any size, or SymPy expressions.

    >>> ones = Statistic.from_functions({"ones": lambda a, b: a + b}, [Variable("A"), Variable("B")])
    >>> ExponentialFamily(ones).log_partition([800.0])
    1600.0
    """

    statistic: Statistic
    base_measure: TensorNetwork

    def __init__(self, statistic: Statistic, base_measure: Tensors = ()) -> None:
        require(statistic, Statistic, "a Statistic")
        object.__setattr__(self, "statistic", statistic)
        object.__setattr__(self, "base_measure", as_network(base_measure))
        self.member([0] * len(statistic.heads))  # refuses heads and base measures that no member could have

    def member(self, weights: Weights) -> CompActNet:
        """Return the member with this canonical parameter: a CompActNet with an elementary activation."""
        heads = self.statistic.heads
        cores = map(_activation_core, heads, one_for_each(weights, names_of(heads), "weight", "head"))
        return CompActNet(self.statistic, dict(zip(names_of(heads), cores, strict=True)), self.base_measure)

    def distribution(self, weights: Weights) -> Tensor:
        """Return the member's distribution as one tensor."""
        return self._model(weights).marginal(names_of(self.statistic.arguments))

    def log_partition(self, weights: Weights) -> Entry:
        """Return ln Z, the logarithm of the member's sum before it is normalized."""
        return self._model(weights).log_partition()

    def mean(self, weights: Weights) -> tuple[Entry, ...]:
        """Return the expected value of each head, which is the gradient of `log_partition`."""
        heads = self.statistic.heads
        marginals = self._model(weights).marginals(names_of(heads))
        return tuple(contract([marginals[head.name], _values(head)]).item() for head in heads)

    def _model(self, weights: Weights) -> MarkovNetwork:
        return MarkovNetwork(self.member(weights).network)


def _values(head: Variable) -> Tensor:
    """The paper's interpretation map: the number that each state of `head` stands for."""
    try:
        for state in head.states:
            kind_of_entry(state)
    except EntryError as error:
        raise EntryError(f"the states of head {head.name!r} must be numbers: {error}") from None
    return Tensor(head.states, [head])


def _activation_core(head: Variable, weight: Entry) -> Tensor:
    try:
        number = Tensor(weight).item()
    except InputError:
        raise EntryError(
            f"the weight of head {head.name!r} must be a finite number, not {weight!r}"
        ) from None
    exponents: Tensor = _values(head) * number
    return exponents.map(exp)

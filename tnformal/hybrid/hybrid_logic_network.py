"""Definition 21: a Hybrid Logic Network activates each formula by itself, with a hard value or a weight.

Up to positive factors, activations match parameters one to one if hard formulas weigh 0 (erratum A4).
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import Any, Self

from tnformal.engine import Entry, divide, exp, is_zero, log
from tnformal.errors import DimensionError, EntryError, InputError, ZeroProbabilityError, unknown_name
from tnformal.foundations import Statistic, Tensor, TensorNetwork, Variable, contract
from tnformal.foundations.variable import Names
from tnformal.hybrid.display import model_html
from tnformal.logical import formula_statistic, head, knowledge_base, syntactic_network
from tnformal.logical.syntax.formula import (
    Formula,
    FormulaLike,
    Formulas,
    as_formula,
    as_formulas,
    atom_names,
)
from tnformal.probabilistic.markov_network import MarkovNetwork


@dataclass(frozen=True, init=False)
class HybridLogicNetwork:
    """The distribution in proportion to exp(sum of the weights of the formulas that hold), under hard rules.

    Parameters
    ----------
    formulas
        The statistic t, as formulas or their texts.
    hard
        The paper's A and y: the value, 0 or 1, that the formula at each of these positions must take.
    weights
        A number or a SymPy expression for each formula; by default 0. Large weights do not overflow.
    atoms
        Fixes the order of the atoms, and adds those that no formula mentions.

    Examples
    --------
    >>> model = HybridLogicNetwork.from_rules(hard=["A1 xor A2"], soft={"F -> A1": log(3)})
    >>> model == HybridLogicNetwork(["A1 xor A2", "F -> A1"], hard={0: 1}, weights=[0, log(3)])
    True
    >>> round(model.probability("A1", given="F"), 9)
    0.75
    """

    formulas: tuple[Formula, ...]
    hard: Mapping[int, int] = field(hash=False)
    weights: tuple[Entry, ...]
    atoms: tuple[str, ...]

    def __init__(
        self,
        formulas: Formulas,
        *,
        hard: Mapping[int, int] = MappingProxyType({}),
        weights: Iterable[Entry] | None = None,
        atoms: Names = (),
    ) -> None:
        parsed = as_formulas(formulas)
        weights = [0] * len(parsed) if weights is None else weights
        names = [variable.name for variable in formula_statistic((), atoms).arguments]
        object.__setattr__(self, "formulas", parsed)
        object.__setattr__(self, "hard", MappingProxyType(_hard_values(parsed, hard)))
        object.__setattr__(self, "weights", one_number_each(parsed, weights, "weight"))
        object.__setattr__(self, "atoms", tuple(dict.fromkeys([*names, *atom_names(parsed)])))

    @classmethod
    def from_rules(
        cls, *, hard: Formulas = (), soft: Mapping[Any, Entry] = MappingProxyType({}), atoms: Names = ()
    ) -> Self:
        """Build the network of formulas that must hold, followed by formulas with their weights."""
        if not isinstance(soft, Mapping):
            raise InputError(f"`soft` maps each formula to its weight; it cannot be a {type(soft).__name__}")
        rules = as_formulas(hard)
        weights = [0] * len(rules) + list(soft.values())
        formulas = [*rules, *map(as_formula, soft)]
        return cls(formulas, hard=dict.fromkeys(range(len(rules)), 1), weights=weights, atoms=atoms)

    @classmethod
    def from_activations(cls, formulas: Formulas, activations: Iterable[Any], *, atoms: Names = ()) -> Self:
        """Find the parameters from a vector or pair for each formula: its factors for false and true."""
        parsed = as_formulas(formulas)
        pairs = list(map(_activation_pair, parsed, _one_each(parsed, activations, "activation")))
        hard = {k: int(is_zero(off)) for k, (off, on) in enumerate(pairs) if is_zero(off) or is_zero(on)}
        weights = [0 if k in hard or on == off else log(divide(on, off)) for k, (off, on) in enumerate(pairs)]
        return cls(parsed, hard=hard, weights=weights, atoms=atoms)

    @cached_property
    def statistic(self) -> Statistic:
        """The computation network, with a head for each formula."""
        return formula_statistic(self.formulas, self.atoms)

    @cached_property
    def activations(self) -> tuple[Tensor, ...]:
        """The vector on each head."""
        heads = self.statistic.heads
        return tuple(activation(heads[k], weight, self.hard.get(k)) for k, weight in enumerate(self.weights))

    @cached_property
    def network(self) -> TensorNetwork:
        """All tensors, under the keys `("computation", k)` and `("activation", k)`."""
        parts = {"computation": self.statistic.cores, "activation": self.activations}
        tensors = {(part, k): tensor for part in parts for k, tensor in enumerate(parts[part])}
        return TensorNetwork(tensors, self.statistic.arguments)

    @cached_property
    def markov_network(self) -> MarkovNetwork:
        """The same distribution, for its partition function, marginals, most probable state and samples."""
        return MarkovNetwork(self.network)

    def distribution(self) -> Tensor:
        """Return the distribution of the atoms as one tensor."""
        return self.markov_network.marginal(self.atoms)

    def probability(self, formula: FormulaLike, *, given: Formulas = ()) -> Entry:
        """Return the probability of a formula where those `given` hold. An atom of no rule is a fair coin.

        A float may round to 1; `probabilistically_entails` decides whether the formula is certain.
        """
        evidence = as_formulas(given)
        tensors = self.network.tensors + syntactic_network(formula).tensors + knowledge_base(evidence).tensors
        masses = contract(tensors, head(formula))
        if is_zero(total := contract(masses).item()):
            culprit = " and ".join(["the hard formulas", *(fact.label for fact in evidence)])
            raise ZeroProbabilityError(f"no state satisfies {culprit}")
        return divide(masses.values.item(1), total)

    def _repr_html_(self) -> str:
        return model_html(self.formulas, self.hard, self.weights, len(self.atoms))

    def __getstate__(self) -> dict[str, Any]:
        return {
            "formulas": self.formulas,
            "hard": dict(self.hard),
            "weights": self.weights,
            "atoms": self.atoms,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        HybridLogicNetwork.__init__(self, **state)


def activation(variable: Variable, weight: Entry, value: int | None = None) -> Tensor:
    """Return (1, exp(weight)), with 0 at the state that a hard `value` rules out."""
    return Tensor([0 if value == 1 else 1, 0 if value == 0 else exp(weight)], variable)


def one_number_each(formulas: tuple[Formula, ...], values: Iterable[Entry], what: str) -> tuple[Entry, ...]:
    """Return a finite number or expression for each formula, or name the formula that lacks one."""
    numbers = []
    for formula, value in zip(formulas, _one_each(formulas, values, what), strict=True):
        try:
            numbers.append(Tensor(value).item())
        except InputError:
            raise EntryError(
                f"the {what} of {formula.label} must be a finite number, not {value!r}"
            ) from None
    return tuple(numbers)


def _one_each(formulas: tuple[Formula, ...], values: Iterable[Any], what: str) -> list[Any]:
    if not isinstance(values, Iterable) or isinstance(values, str | Mapping | set | frozenset):
        raise InputError(f"expected a list with one {what} for each formula, not a {type(values).__name__}")
    if len(ordered := list(values)) != len(formulas):
        raise DimensionError(
            f"expected one {what} for each of {len(formulas)} formulas, but got {len(ordered)}"
        )
    return ordered


def _hard_values(formulas: tuple[Formula, ...], hard: Mapping[int, int]) -> dict[int, int]:
    if not isinstance(hard, Mapping):
        raise InputError("`hard` maps positions to 0 or 1, as in {0: 1}; `from_rules` takes hard formulas")
    for position, value in hard.items():
        if position not in range(len(formulas)):
            raise unknown_name("position", position, range(len(formulas)), "among the formulas")
        if value not in (0, 1):
            raise EntryError(
                f"the hard value of {formulas[int(position)].label} must be 0 or 1, not {value!r}"
            )
    return {int(position): int(hard[position]) for position in sorted(hard)}


def _activation_pair(formula: Formula, vector: Any) -> list[Entry]:
    try:
        pair = Tensor(vector.values if isinstance(vector, Tensor) else vector, Variable("Y"))
    except InputError:
        raise DimensionError(
            f"the activation of {formula.label} must be two numbers, not {vector!r}"
        ) from None
    if not pair.is_nonnegative or not pair.support().values.any():
        raise EntryError(
            f"the activation of {formula.label} must be non-negative and not 0, unlike {vector!r}"
        )
    return list(pair.values.tolist())

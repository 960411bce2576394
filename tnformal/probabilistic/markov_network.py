"""Definition 12: a Markov network is the normalized product of non-negative tensors."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Integral
from os import PathLike
from types import MappingProxyType
from typing import Literal, NamedTuple, Self

import numpy as np

from tnformal import engine
from tnformal.engine import Array, Entry, GcPause, is_zero, log, plan_ahead
from tnformal.errors import DimensionError, EntryError, InputError, ZeroProbabilityError, unknown_name
from tnformal.foundations import Tensor, TensorNetwork, Variable, one_hot
from tnformal.foundations.contraction import as_problem
from tnformal.foundations.deferred import DeferredNetwork
from tnformal.foundations.display import network_html
from tnformal.foundations.network import Tensors
from tnformal.foundations.tensor import trusted_tensor
from tnformal.foundations.variable import (
    HelperName,
    Names,
    State,
    by_name,
    first_repeat,
    names_of,
    variables_of,
)
from tnformal.probabilistic.evidence import Evidence, read_evidence
from tnformal.probabilistic.helper_variables import Helpers
from tnformal.probabilistic.plans import Plan, compiled


class Posterior(NamedTuple):
    """The results of `log_partition` and `marginals`."""

    log_partition: Entry
    marginals: dict[str, Tensor]


class Model(ABC):
    """Whatever describes a distribution: a Markov network, a Hybrid Logic Network, rules or a fit."""

    @abstractmethod
    def _as_markov_network(self) -> "MarkovNetwork": ...


class MarkovNetwork(Model):
    """The distribution in proportion to a product of non-negative tensors, and its exact queries.

    `variables` fixes the order of the variables, and adds those that lie in no tensor. Integers and fractions
    give exact results. Probabilities from floats are float64, so one below 1e-308 is rounded to 0. Where
    no state agrees with the evidence, a query about the distribution raises `ZeroProbabilityError`.

    A query leaves out the tables whose sums are constant. Float sums count as constant if they agree to a
    share of 2^-50, about 9e-16, and each such table may move a mass by that share.

    >>> model = MarkovNetwork([Tensor([[1, 2], [3, 4]], ["A", "B"])])
    >>> model.partition(), model.most_probable()
    (10, {'A': 1, 'B': 1})
    >>> model.given({"B": 0}).marginals()["A"][{"A": 1}]
    Fraction(3, 4)
    """

    def __init__(self, tensors: Tensors, variables: Iterable[Variable] = ()) -> None:
        if isinstance(tensors, DeferredNetwork) and not (variables := variables_of(variables)):
            network: TensorNetwork = tensors
            self._problem, self._labels = (
                tensors.problem,
                {name: k for k, name in enumerate(tensors.variables)},
            )
        else:
            network = _without_negative_entries(TensorNetwork(tensors, variables))
            self._problem, self._labels = as_problem(network.tensors, network.variables)
        self._network = network
        self._variables = {
            name: v for name, v in network.variables.items() if not isinstance(name, HelperName)
        }
        self._numbers: Mapping[str, Decimal] = {}  # observed in the columns that atoms compare
        self._factors = engine.Factors(self._problem)
        helpers = frozenset(map(self._labels.__getitem__, self._labels.keys() - self._variables.keys()))
        self._helpers = Helpers(self._problem, helpers)

    @property
    def network(self) -> TensorNetwork:
        """The factors, without the evidence."""
        return self._network

    @property
    def variables(self) -> Mapping[str, Variable]:
        """The variables by name, without the helper variables that a construction added."""
        return MappingProxyType(self._variables)

    @property
    def evidence(self) -> tuple[Tensor, ...]:
        """The evidence as factors: the likelihoods, and a one-hot encoding of each observed state."""
        variables, (arrays, scopes, _, _, states) = list(self._network.variables.values()), self._problem
        likelihoods = list(zip(arrays, scopes, strict=True))[len(self._network) :]
        return (
            *(trusted_tensor(array, (variables[label],)) for array, (label,) in likelihoods),
            *(one_hot({variables[label]: variables[label].states[i]}) for label, (i,) in states.items()),
        )

    def given(self, evidence: Evidence) -> Self:
        """Return the model with more evidence.

        Evidence is a mapping, a data frame's row, `NAME=STATE` text as the commands take it, or a list of
        these. A variable gets a state, or a likelihood: a list in the order of the states, a mapping from
        states to weights, or a tensor. None and NaN mean not observed. A truth value may be spelt in any
        usual way, and `{"odor": "n"}` makes the atom `odor=n` true, as `{"amount": 700}` does `amount > 500`.

        >>> model = MarkovNetwork([Tensor([1, 2], ["A"])])
        >>> [model.given(seen).partition() for seen in ({"A": [3, 1]}, "A=yes", {"A": None})]
        [5, 2, 3]
        """
        found = read_evidence(evidence, self._network.variables, self._numbers)
        arrays, scopes, dims, _, earlier = self._problem
        states, factors = dict(earlier), len(self._network)
        likelihoods = list(zip(scopes[factors:], arrays[factors:], strict=True))
        likelihoods += [((self._labels[name],), weights) for name, weights in found.likelihoods]
        for name, position in found.states.items():
            if states.setdefault(label := self._labels[name], [position]) != [position]:
                likelihoods.append(((label,), np.zeros(dims[label], dtype=np.int64)))  # seen in another state
        likelihoods.sort(key=lambda pair: pair[0])  # so that one plan serves evidence in any order
        arrays = [*arrays[:factors], *(array for _, array in likelihoods)]
        scopes = [*scopes[:factors], *(scope for scope, _ in likelihoods)]
        seen = object.__new__(type(self))
        vars(seen).update(vars(self))
        seen._problem = engine.Problem(arrays, scopes, dims, (), states)
        seen._numbers = found.numbers
        return seen

    def plan(
        self, task: Literal["pr", "mar", "map"] = "mar", *, uses: int = 1, use_zeros: bool = False
    ) -> Plan:
        """Plan the partition function (`pr`), the marginals, or the most probable state and samples (`map`).

        The plan serves any model whose factors have the same shapes and whose evidence is on the same
        variables. With `use_zeros` it first drops the states that zeros rule out, as a query without a plan
        does, and then serves only models in which as many are ruled out. More `uses` repay a longer search.
        """
        if task not in (tasks := ("pr", "mar", "map")):
            raise unknown_name("task", task, tasks)
        _require_whole("number of uses", uses, least=1)
        return Plan(plan_ahead(self._problem, task != "pr", uses, use_zeros), task != "pr")

    def partition(self, *, plan: Plan | None = None) -> Entry:
        """Return the mass that agrees with the evidence. Past the range of float64 it is an `mpmath.mpf`."""
        with GcPause(len(self._network)):
            return engine.contract(self._problem, compiled(plan), factors=self._factors).item()

    def log_partition(self, *, plan: Plan | None = None) -> Entry:
        """Return the natural logarithm of `partition`, and `-inf` if that is 0."""
        return log(self.partition(plan=plan))

    def marginal(self, names: Names) -> Tensor:
        """Return the joint distribution of some variables."""
        wanted = names_of(names)
        variables = tuple(map(self._network.variable, wanted))
        if len(set(wanted)) < len(wanted):
            raise DimensionError(f"variable {first_repeat(wanted)!r} is left open twice")
        problem = self._problem._replace(output=tuple(self._labels[name] for name in wanted))
        joint = engine.contract(problem, up_to_scale=True, factors=self._factors)
        if is_zero(sum(joint.flat)) if joint.dtype == object else not joint.any():
            raise self._no_mass()
        column = joint.reshape(-1, 1)
        shares = column / column.sum() if joint.dtype == float else engine.normalize_columns(column)
        return trusted_tensor(shares.reshape(joint.shape), variables, wanted)

    def marginals(self, names: Names | None = None, *, plan: Plan | None = None) -> dict[str, Tensor]:
        """Return the distribution of each variable, or of each in `names`."""
        return self.posterior(names, plan=plan).marginals

    def posterior(self, names: Names | None = None, *, plan: Plan | None = None) -> Posterior:
        """Return `log_partition` and `marginals` together, for the cost of the latter."""
        wanted = self._variables if names is None else {n: self._network.variable(n) for n in names_of(names)}
        with GcPause(len(self._network)):
            labels = list(map(self._labels.__getitem__, wanted))
            total, shares = engine.marginals(self._problem, labels, compiled(plan), factors=self._factors)
            if is_zero(total):
                raise self._no_mass()
            pairs = zip(wanted.items(), shares, strict=True)
            return Posterior(log(total), {name: trusted_tensor(share, (v,)) for (name, v), share in pairs})

    def most_probable(self, names: Names | None = None, *, plan: Plan | None = None) -> dict[str, State]:
        """Return a joint state of the largest probability, or the likeliest one of `names` (marginal MAP).

        Exact weights are compared exactly up to a cost of 1e7, and beyond it by their logarithms. So are
        floats: states whose probabilities agree to about ten digits may count as tied.

        The hidden variables of a CP or TT network are summed out, which takes a table on all the variables
        that they join. No `plan` is used then.
        """
        if names is not None and plan is not None:
            raise InputError("a plan serves the most probable state of all variables; drop it or the names")
        wanted = self._variables if names is None else {n: self._network.variable(n) for n in names_of(names)}
        with GcPause(len(self._network)):
            if names is not None:
                states = engine.most_probable_of(self._problem, [self._labels[name] for name in wanted])
            elif hidden := self._helpers.hidden:
                labels = [label for label in self._labels.values() if label not in hidden]
                states = engine.most_probable_of(self._problem, labels)
            else:
                states = engine.most_probable(self._problem, compiled(plan))
        if states is None:
            raise self._no_mass()
        return {name: v.states[states[self._labels[name]]] for name, v in wanted.items()}

    def sample(self, count: int, seed: int | None = None, *, plan: Plan | None = None) -> dict[str, Array]:
        """Draw `count` independent joint states, as an array of states for each variable."""
        _require_whole("number of samples", count)
        _require_whole("seed", 0 if seed is None else seed)
        rows = zip(self._variables.items(), draw_positions(self, count, seed, plan), strict=True)
        return {name: _label_array(variable)[row] for (name, variable), row in rows}

    def __repr__(self) -> str:
        observed = f", {count} observed" if (count := len(self._problem.states)) else ""
        return (
            f"<MarkovNetwork of {len(self._network)} factors on {len(self._variables)} variables{observed}>"
        )

    def _repr_html_(self) -> str:
        return network_html(self._network, len(self._network.variables), "Markov network", self.evidence)

    def _as_markov_network(self) -> Self:
        return self

    def _no_mass(self) -> ZeroProbabilityError:
        if self._problem.states or len(self._problem.arrays) > len(self._network):
            return ZeroProbabilityError("the evidence has probability 0 in this model")
        return ZeroProbabilityError("every state has probability 0: the partition function is 0")


def as_markov_network(model: Model) -> MarkovNetwork:
    """Return the distribution that any kind of model describes."""
    if not isinstance(model, Model):
        hint = "; `load` reads a file" if isinstance(model, str | PathLike) else ""
        kinds = "a MarkovNetwork, a HybridLogicNetwork, Rules or a Fit"
        raise InputError(f"a model is {kinds}, not a {type(model).__name__}{hint}")
    return model._as_markov_network()


def masses(model: MarkovNetwork, more: Sequence[Tensor], keep: Variable) -> Tensor:
    """Contract the model, its evidence and further tensors to one variable."""
    variables = by_name([*model.network.variables.values(), *(v for t in more for v in t.variables)])
    added, _ = as_problem(more, variables, [keep.name])
    arrays, scopes, _, _, states = model._problem
    whole = added._replace(arrays=[*arrays, *added.arrays], scopes=[*scopes, *added.scopes], states=states)
    with GcPause(len(whole.arrays)):
        return trusted_tensor(engine.contract(whole, factors=model._factors), (keep,))


def problem_of(model: MarkovNetwork) -> tuple[engine.Problem, Mapping[str, int]]:
    """Return the factors and then the evidence as the engine takes them, and the label of each name."""
    return model._problem, model._labels


def has_hidden_variables(model: MarkovNetwork) -> bool:
    """Whether the weight of a state may be a sum of several terms, over the states of helper variables."""
    return bool(model._helpers.hidden)


def problem_with_likelihoods(model: MarkovNetwork, names: Iterable[str]) -> engine.Problem:
    """Return the factors, then the evidence, then a likelihood of ones for each of these variables."""
    arrays, scopes, dims, _, _ = model._problem
    labels = [model._labels[name] for name in names]
    return model._problem._replace(
        arrays=[*arrays, *(np.ones(dims[label]) for label in labels)],
        scopes=[*scopes, *((label,) for label in labels)],
    )


def _without_negative_entries(network: TensorNetwork) -> TensorNetwork:
    checked = set()  # the cores of formulas share a few arrays
    for key, tensor in zip(network, network.tensors, strict=True):
        if id(tensor.values) not in checked:
            if not tensor.is_nonnegative:
                raise EntryError(f"factor {key!r}, on {list(tensor.names)}, has a negative entry")
            checked.add(id(tensor.values))
    return network


def _require_whole(what: str, number: object, least: int = 0) -> None:
    if not isinstance(number, Integral) or isinstance(number, bool) or int(number) < least:
        raise InputError(f"the {what} must be a whole number from {least} up, not {number!r}")


def draw_positions(model: MarkovNetwork, count: int, seed: int | None, plan: Plan | None = None) -> Array:
    """Draw joint states as positions among the states, with a row for each of the model's `variables`."""
    states = engine.sample(model._problem, count, seed, compiled(plan))
    if states is None:
        raise model._no_mass()
    return states[[model._labels[name] for name in model.variables]]


def _label_array(variable: Variable) -> Array:
    """Return the state labels as an array: of objects, unless a numpy type holds them all unchanged."""
    if set(map(type, variable.states)) in ({int}, {str}, {float}, {bool}):
        plain = np.array(variable.states)
        if tuple(plain.tolist()) == variable.states:
            return plain
    return np.fromiter(variable.states, dtype=object, count=variable.dimension)

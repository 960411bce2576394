"""Gibbs sampling: redrawing one variable, given all others, is in detailed balance with the distribution."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from random import Random

from tnformal.beyond.estimating import factors, no_mass, shown, weights_of, whole
from tnformal.errors import warn
from tnformal.foundations import Tensor, TensorNetwork, Variable, normalize
from tnformal.foundations.contraction import contract_support
from tnformal.foundations.network import Tensors
from tnformal.foundations.variable import State
from tnformal.logical import solutions
from tnformal.probabilistic.markov_network import Model

MOST_CHECKED = 2**16
"""The most joint states of one factor whose zeros are looked through."""


def gibbs_step(tensors: Sequence[Tensor], state: Mapping[str, State], variable: Variable) -> Tensor:
    """Return the distribution of `variable` given the others in `state`. Those that it lacks are summed.

    >>> gibbs_step([Tensor([[1, 2], [3, 4]], ["A", "B"])], {"A": 1, "B": 0}, Variable("A")).values.tolist()
    [Fraction(1, 4), Fraction(3, 4)]
    """
    slices = [t.slice({n: state[n] for n in t.names if n in state and n != variable.name}) for t in tensors]
    return normalize(slices, [variable])


def gibbs_estimate(
    model: Model | Tensors, sweeps: int = 1000, *, burn_in: int = 100, seed: int | None = None
) -> dict[str, Tensor]:
    """Estimate the marginals by how often a chain of Gibbs steps visits each state.

    A sweep redraws each variable in turn. The chain starts at a state of positive weight, and is counted
    after each of the `sweeps` that follow the `burn_in`. It warns if zeros may trap the chain. Heavy weights
    can hold it for just as long, with no warning.

    >>> round(gibbs_estimate([Tensor([[1, 2], [3, 4]], ["A", "B"])], seed=0)["A"][{"A": 1}], 1)
    0.7
    """
    sweeps, burn_in = whole("sweeps", sweeps, least=1), whole("burn_in", burn_in)
    network, random = weights_of(model), Random(None if seed is None else whole("seed", seed))
    if (state := next(solutions(network), None)) is None:
        raise no_mass()
    if names := trapping_variables(network):
        warn(
            f"zeros or hard rules on {names[:8]} may trap Gibbs sampling in a part of the states, so that no "
            "number of sweeps mends the estimate; compare it with `bounds` or an exact query"
        )
    near: dict[str, list[Tensor]] = {name: [] for name in state}
    for factor in factors(network):
        for name in shown(factor):
            near[name] += factor
    blanket = {name: [other for other in shown(near[name]) if other != name] for name in state}

    @lru_cache(2**14)
    def chances(name: str, *around: State) -> list[float]:
        given = dict(zip(blanket[name], around, strict=True))
        return [float(p) for _, p in gibbs_step(near[name], given, network.variable(name)).items()]

    visits: Counter[tuple[str, State]] = Counter()
    variables = {name: network.variable(name) for name in state}
    for sweep in range(-burn_in, sweeps):
        for name, variable in variables.items():
            [state[name]] = random.choices(variable.states, chances(name, *map(state.get, blanket[name])))
        if sweep >= 0:
            visits.update(state.items())
    return {name: Tensor([visits[name, x] / sweeps for x in v.states], v) for name, v in variables.items()}


def trapping_variables(network: TensorNetwork) -> list[str]:
    """Return the variables of a factor whose zeros may part the states. If there is none, steps reach all."""
    limits: dict[str, list[Tensor]] = {}
    for tensor in network.tensors:
        if len(tensor.names) == 1 and not tensor.is_positive:
            limits.setdefault(tensor.names[0], []).append(tensor)
    for factor in factors(network):
        if len(names := shown(factor)) < 2 or all(tensor.is_positive for tensor in factor):
            continue
        size = math.prod(network.variable(name).dimension for name in names)
        if len(factor) > 1 and size > MOST_CHECKED:
            return names
        support = contract_support([*factor, *(t for name in names for t in limits.get(name, []))], names)
        if support != contract_support([contract_support(support, name) for name in names], names):
            return names
    return []

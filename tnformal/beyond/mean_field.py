"""Mean field: every product distribution gives a lower bound on ln Z, and no step lowers that bound.

`shares` is such a distribution: a normalized vector under the name of each variable.
"""

import math
from collections.abc import Mapping
from itertools import product

import numpy as np

from tnformal.beyond.estimating import factors, no_mass, shown, weights_of, whole
from tnformal.engine import Entry, exp, is_zero, log
from tnformal.errors import HypothesisError, warn
from tnformal.foundations import Tensor, TensorNetwork, contract, normalize, one_hot
from tnformal.foundations.arguments import require
from tnformal.foundations.network import Tensors
from tnformal.foundations.variable import HelperName
from tnformal.logical import propagate, solutions
from tnformal.probabilistic.markov_network import MarkovNetwork, Model

Shares = Mapping[str, Tensor]


def averaged(tensor: Tensor, shares: Shares) -> Tensor:
    """Return exp E ln `tensor`, the geometric mean over the variables that have shares."""
    kept = [variable for variable in tensor.variables if variable.name not in shares]
    means: dict[object, Entry] = dict.fromkeys(product(*(variable.states for variable in kept)), 0)
    for states, entry in tensor.items():
        state = dict(zip(tensor.names, states, strict=True))
        chances = [shares[name][{name: state[name]}] for name in state if name in shares]
        if not any(map(is_zero, chances)):
            term = -math.inf if is_zero(entry) else math.prod(chances) * log(entry)
            means[tuple(state[variable.name] for variable in kept)] += term
    powers = [0 if mean == -math.inf else exp(mean) for mean in means.values()]
    return Tensor(np.array(powers, dtype=object).reshape([v.dimension for v in kept]), kept)


def mean_field_bound(tensors: Tensors, shares: Shares) -> Entry:
    """Return a lower bound on ln Z. Variables without shares are summed exactly, which only raises it.

    >>> fair = {name: Tensor([0.5, 0.5], [name]) for name in "AB"}
    >>> round(math.exp(mean_field_bound([Tensor([[4, 1], [1, 4]], ["A", "B"])], fair)), 9)  # Z is 10
    8.0
    """
    network = MarkovNetwork(tensors).network
    for name, share in shares.items():
        states = set(network.variable(name).states)
        on_variable = (
            isinstance(share, Tensor) and share.names == (name,) and set(share.variables[0].states) == states
        )
        if not (on_variable and share.is_nonnegative and contract(share).is_close(Tensor(1), 1e-12)):
            raise HypothesisError(f"the shares of {name!r} are no distribution of that variable")
    entropy = -sum(p * log(p) for share in shares.values() for _, p in share.items() if not is_zero(p))
    free = [variable for name, variable in network.variables.items() if name not in shares]
    return entropy + MarkovNetwork([averaged(t, shares) for t in network.tensors], free).log_partition()


def mean_field_step(tensors: Tensors, shares: Shares, name: str) -> Tensor:
    """Return the shares of one variable that make the bound largest, given those of all the others."""
    network = MarkovNetwork(tensors).network
    near = [tensor for tensor in network.tensors if name in tensor.names]
    means = [averaged(t, {other: shares[other] for other in t.names if other != name}) for t in near]
    return normalize(means, [network.variable(name)])


def mean_field_estimate(
    model: Model | Tensors, start: Shares | None = None, sweeps: int = 100
) -> dict[str, Tensor]:
    """Estimate the marginals, by steps on each variable in turn until the bound stops rising.

    The estimate may be far off; only its `mean_field_bound` is certain. By default it starts evenly on the
    states that propagation leaves, or if these meet a zero, with a warning on one possible state.

    Raises
    ------
    HypothesisError
        If `start` gives a chance to a state of weight 0.
    """
    weights, sweeps = weights_of(model), whole("sweeps", sweeps)
    own = [variable for name, variable in weights.variables.items() if not isinstance(name, HelperName)]
    network = TensorNetwork([contract(factor, shown(factor)) for factor in factors(weights)], own)
    shares = _even_shares(network)
    if start is not None:
        require(start, Mapping, "a mapping from names to their distributions")
        shares.update(start)
    if (bound := mean_field_bound(network, shares)) == -math.inf:
        if start is not None:
            raise HypothesisError(
                "mean field starts on a state of weight 0; start it on one that is possible"
            )
        shares = _possible_state(network)
        bound = mean_field_bound(network, shares)
    for _ in range(sweeps):
        for name in shares:
            shares[name] = mean_field_step(network, shares, name).map(float)
        before, bound = bound, mean_field_bound(network, shares)
        if bound - before < 1e-10:
            break
    return shares


def _even_shares(network: TensorNetwork) -> dict[str, Tensor]:
    fixed_point = propagate(network)
    left = {name: fixed_point.states(name) for name in network.variables}
    if not all(left.values()):
        raise no_mass()
    return {
        name: normalize(Tensor([int(state in left[name]) for state in v.states], [v]), [v])
        for name, v in network.variables.items()
    }


def _possible_state(network: TensorNetwork) -> dict[str, Tensor]:
    if (state := next(solutions(network), None)) is None:
        raise no_mass()
    warn("zeros or hard rules make mean field start on one possible state, and it may stay near that")
    return {name: one_hot({variable: state[name]}) for name, variable in network.variables.items()}

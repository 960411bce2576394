"""The best state that can be found, with a certificate."""

import math
from contextlib import suppress
from dataclasses import dataclass

from tnformal.errors import LimitError, warn
from tnformal.foundations.variable import State
from tnformal.hybrid import Rules
from tnformal.hybrid.rules.verdicts import require_consistent
from tnformal.probabilistic.markov_network import (
    Model,
    as_markov_network,
    has_hidden_variables,
    problem_of,
)
from tnformal.queries.best.search import TOLERANCE, Search
from tnformal.queries.bounding.clock import deadline, end_after, punctually


@dataclass(frozen=True)
class BestState:
    """A state, and how far from the most probable it can be.

    Attributes
    ----------
    state
        It has positive weight. None means that no such state was found, though there may be one.
    log_weight, log_weight_upper
        The natural logarithm of its weight, and a bound on that of every state.
    optimal
        Whether these two are within 1e-6 of each other.
    """

    state: dict[str, State] | None
    log_weight: float
    log_weight_upper: float
    optimal: bool


def best_state(model: Model, *, seconds: float | None = None) -> BestState:
    """Seek the most probable state of a model of any width. `tnformal infer --task map --bounds` calls this.

    Without `seconds` the effort is counted, so the result repeats. Ctrl-C ends the search with a warning and
    the best so far. The limits of `resources` hold for each contraction.

    The hidden variables of a CP or TT network must be summed out. Where `most_probable` cannot do so within
    the limits, the state is that of the heaviest term, and the bound that term's weight times their number.

    Raises
    ------
    ZeroProbabilityError
        If it turns out that no state has positive weight.

    Examples
    --------
    >>> from tnformal import MarkovNetwork, Tensor
    >>> found = best_state(MarkovNetwork([Tensor([[5, 0], [3, 4]], ["A", "B"])]))
    >>> found.state, found.optimal
    ({'A': 0, 'B': 0}, True)
    """
    end, network = end_after(seconds), as_markov_network(model)
    problem, labels = problem_of(network)
    search, state = Search(problem, end), None
    try:
        search.run()
        if has_hidden_variables(network):
            with deadline(end), suppress(LimitError):
                state = punctually(network.most_probable)
    except KeyboardInterrupt:
        search.make_first_try()
        warn("the search was interrupted, so this is the best state and bound so far")
    if search.upper == -math.inf:
        if isinstance(model, Rules):
            with deadline(end):
                require_consistent(model, model.name)
        raise network._no_mass()
    if state is not None:
        log_weight = float(network.given(state).log_partition())
        return BestState(state, log_weight, log_weight, True)
    log_weight, found = search.best
    upper = max(search.upper, log_weight)
    if found is not None:
        positions = [kept[k] for kept, k in zip(search.weights.kept, found, strict=True)]
        state = {name: v.states[positions[labels[name]]] for name, v in network.variables.items()}
    if hidden := network._helpers.hidden:
        upper += math.fsum(math.log(search.weights.dims[label]) for label in hidden)
        if state is not None:
            log_weight = float(network.given(state).log_partition())
    return BestState(state, log_weight, max(upper, log_weight), upper <= log_weight + TOLERANCE)

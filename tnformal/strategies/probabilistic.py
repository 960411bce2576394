"""Strategies for Section 3: distributions, Markov networks, independencies and sufficient statistics."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hypothesis import strategies as st

from tnformal.engine import Entry
from tnformal.foundations import Hypergraph, Statistic, Tensor, Variable, contract, normalize, one_hot
from tnformal.foundations.variable import State, names_of
from tnformal.probabilistic import ExponentialFamily, MarkovNetwork, clique_closure
from tnformal.strategies.arguments import reads_lists, require_range
from tnformal.strategies.foundations import (
    NONNEGATIVE_ENTRIES,
    hypergraphs,
    networks,
    statistics,
    tensors,
    variable_lists,
)


class IndependenceQuery(NamedTuple):
    """A distribution with three disjoint lists of its variables."""

    joint: Tensor
    first: tuple[str, ...]
    second: tuple[str, ...]
    given: tuple[str, ...]


class ParametricModel(NamedTuple):
    """A distribution of a sample and a parameter, with a statistic of the sample."""

    joint: Tensor
    statistic: Statistic
    parameter: Variable | tuple[Variable, ...]


@reads_lists
@st.composite
def distributions(
    draw: st.DrawFn,
    variables: Sequence[Variable] | None = None,
    *,
    entries: st.SearchStrategy[Entry] = NONNEGATIVE_ENTRIES,
) -> Tensor:
    """Exact distributions of `variables`, by default up to three, in proportion to non-negative `entries`."""
    axes = draw(variable_lists(max_size=3)) if variables is None else variables
    return normalize(draw(tensors(axes, entries=entries)), axes)


@st.composite
def markov_networks(
    draw: st.DrawFn,
    graphs: st.SearchStrategy[Hypergraph] | None = None,
    *,
    entries: st.SearchStrategy[Entry] = NONNEGATIVE_ENTRIES,
    max_dimension: int = 3,
) -> MarkovNetwork:
    """Markov networks on the hypergraphs that `graphs` draws. At least one state has positive weight."""
    network = draw(networks(graphs, entries=entries, max_dimension=max_dimension))
    state = draw(_states(list(network.variables.values())))
    return MarkovNetwork({key: _positive_at(state, tensor) for key, tensor in network.items()})


def clique_capturing_hypergraphs(
    nodes: Sequence[str] | None = None, *, max_edges: int = 5, max_order: int = 3
) -> st.SearchStrategy[Hypergraph]:
    """The clique closures of `hypergraphs` with these options; a closure may have more and larger edges."""
    return hypergraphs(nodes, max_edges=max_edges, max_order=max_order).map(clique_closure)


@st.composite
def independence_queries(
    draw: st.DrawFn, *, max_given: int = 2, entries: st.SearchStrategy[Entry] = NONNEGATIVE_ENTRIES
) -> IndependenceQuery:
    """Questions whether `first` is independent of `second` given `given`: often true, often false."""
    first = draw(variable_lists(max_size=2, min_dimension=2, max_dimension=2, prefix="A"))
    second = draw(variable_lists(max_size=1, prefix="B"))
    given = draw(variable_lists(min_size=0, max_size=max_given, max_dimension=2, prefix="C"))
    axes = first + second + given
    scopes = draw(st.sampled_from([[axes], [first + given, second + given]]))
    # A factor on the condition alone rules out some of its states entirely.
    factors = draw(_factors([*scopes, given], draw(_states(axes)), entries))
    joint = normalize(factors, draw(st.permutations(axes)))
    return IndependenceQuery(joint, names_of(first), names_of(second), names_of(given))


@st.composite
def parametric_models(
    draw: st.DrawFn,
    *,
    sufficient: bool = False,
    entries: st.SearchStrategy[Entry] = NONNEGATIVE_ENTRIES,
    max_parameters: int = 1,
) -> ParametricModel:
    """Models with a parameter `Z0`. The statistic is sufficient in about half, or in all if `sufficient`.

    With `max_parameters` above 1, `parameter` is a tuple `Z0`, `Z1`, ..., and the sample may ignore some.
    """
    require_range("parameters", 1, max_parameters)
    sample = draw(variable_lists(max_size=1, min_dimension=2, max_dimension=4))
    sample += draw(variable_lists(min_size=0, max_size=1, max_dimension=2, prefix="W"))
    parameters = draw(variable_lists(max_size=max_parameters, min_dimension=2, prefix="Z"))
    statistic = draw(statistics(sample, max_values=2))
    state = draw(_states([*sample, *parameters]))
    coupled = parameters
    if len(parameters) > 1:
        coupled = draw(st.sampled_from([parameters[1:], parameters, parameters[:-1]]))
    if sufficient or draw(st.sampled_from([False, True, False])):
        activation = draw(tensors([*statistic.heads, *coupled], entries=entries))
        coupling = contract([activation, statistic.encoding], [*sample, *coupled])
        if coupling[{name: state[name] for name in coupling.names}] == 0:
            # Raising the whole activation keeps the coupling a function of the heads.
            coupling = coupling.map(lambda entry: entry + 1)
    else:
        (coupling,) = draw(_factors([[*sample, *coupled]], state, entries))
    ignored = [[parameter] for parameter in parameters if parameter not in coupled]
    factors = [coupling, *draw(_factors([sample, *ignored], state, entries))]
    joint = normalize(factors, draw(st.permutations([*sample, *parameters])))
    return ParametricModel(joint, statistic, parameters[0] if max_parameters == 1 else tuple(parameters))


@st.composite
def exponential_families(draw: st.DrawFn, *, max_heads: int = 3, max_values: int = 4) -> ExponentialFamily:
    """Exponential families of signed statistics, with no base measure or one that may have zeros."""
    statistic = draw(statistics(max_heads=max_heads, max_values=max_values))
    arguments = list(statistic.arguments)
    scopes = draw(st.sampled_from([[arguments], [], [[variable] for variable in arguments]]))
    state = draw(_states(arguments))
    return ExponentialFamily(statistic, draw(_factors(scopes, state, NONNEGATIVE_ENTRIES)))


def _states(variables: Sequence[Variable]) -> st.SearchStrategy[dict[str, State]]:
    return st.fixed_dictionaries({variable.name: st.sampled_from(variable.states) for variable in variables})


@st.composite
def _factors(
    draw: st.DrawFn,
    scopes: Sequence[Sequence[Variable]],
    state: Mapping[str, State],
    entries: st.SearchStrategy[Entry],
) -> list[Tensor]:
    return [_positive_at(state, draw(tensors(scope, entries=entries))) for scope in scopes]


def _positive_at(state: Mapping[str, State], tensor: Tensor) -> Tensor:
    if tensor[{name: state[name] for name in tensor.names}] != 0:
        return tensor
    return tensor + one_hot({variable: state[variable.name] for variable in tensor.variables})

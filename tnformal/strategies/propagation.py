"""Strategies for Algorithm 3: networks in which zeros travel."""

from hypothesis import strategies as st

from tnformal.engine import Entry
from tnformal.foundations import Tensor, TensorNetwork
from tnformal.strategies.arguments import require_range
from tnformal.strategies.foundations import POSITIVE_ENTRIES, tensors, variable_lists


@st.composite
def constraint_networks(
    draw: st.DrawFn,
    *,
    max_variables: int = 5,
    max_edges: int = 6,
    weights: st.SearchStrategy[Entry] | None = None,
) -> TensorNetwork:
    """Non-negative networks with many zeros, often with cycles.

    Independent zeros would nearly always contradict each other, so most networks spare one joint state.
    The other entries are small and exact, or drawn from the positive `weights`.
    """
    require_range("variables", 2, max_variables)
    require_range("edges", 2, max_edges)
    variables = draw(variable_lists(min_size=2, max_size=max_variables))
    spared = {variable.name: draw(st.integers(0, variable.dimension - 1)) for variable in variables}
    satisfiable = draw(st.sampled_from([True, True, True, False]))
    entries = st.sampled_from([1, 0, 2, 0]) if weights is None else weights | st.just(0)
    network = []
    for _ in range(draw(st.integers(2, max_edges))):
        scope = draw(st.permutations(variables))[: draw(st.sampled_from([2, 2, 2, 1, 3]))]
        values = draw(tensors(scope, entries=entries)).values.astype(object)
        if satisfiable:
            state = tuple(spared[variable.name] for variable in scope)
            values[state] = draw(POSITIVE_ENTRIES if weights is None else weights)
        network.append(Tensor(values, scope))
    return TensorNetwork(network)

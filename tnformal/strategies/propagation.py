"""Strategies for Algorithm 3: networks in which zeros travel."""

from hypothesis import strategies as st

from tnformal.foundations import Tensor, TensorNetwork
from tnformal.strategies.arguments import require_range
from tnformal.strategies.foundations import POSITIVE_ENTRIES, tensors, variable_lists


@st.composite
def constraint_networks(draw: st.DrawFn, *, max_variables: int = 5, max_edges: int = 6) -> TensorNetwork:
    """Non-negative networks with many zeros, often with cycles.

    Independent zeros would nearly always contradict each other, so most networks spare one joint state.
    """
    require_range("variables", 2, max_variables)
    require_range("edges", 2, max_edges)
    variables = draw(variable_lists(min_size=2, max_size=max_variables))
    spared = {variable.name: draw(st.integers(0, variable.dimension - 1)) for variable in variables}
    satisfiable = draw(st.sampled_from([True, True, True, False]))
    network = []
    for _ in range(draw(st.integers(2, max_edges))):
        scope = draw(st.permutations(variables))[: draw(st.sampled_from([2, 2, 2, 1, 3]))]
        values = draw(tensors(scope, entries=st.sampled_from([1, 0, 2, 0]))).values.astype(object)
        if satisfiable:
            values[tuple(spared[variable.name] for variable in scope)] = draw(POSITIVE_ENTRIES)
        network.append(Tensor(values, scope))
    return TensorNetwork(network)

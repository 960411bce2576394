"""Strategies for Algorithm 1: networks whose edges overlap in a tree."""

from hypothesis import strategies as st

from tnformal.engine import Entry
from tnformal.foundations import TensorNetwork, Variable
from tnformal.strategies.arguments import require_range
from tnformal.strategies.foundations import SIGNED_ENTRIES, tensors, variable_lists


@st.composite
def tree_networks(
    draw: st.DrawFn,
    *,
    min_edges: int = 1,
    max_edges: int = 5,
    max_overlap: int = 2,
    max_dimension: int = 3,
    max_states: int = 200,
    entries: st.SearchStrategy[Entry] = SIGNED_ENTRIES,
) -> TensorNetwork:
    """Tensor networks on trees of any shape, with the keys `e0`, `e1`, ... and axes in any order.

    Two neighbors share up to `max_overlap` variables, and an edge may have one of its own. Dimensions are
    cut so that there are at most `max_states` joint states, which keeps a brute-force check cheap.
    """
    require_range("edges", min_edges, max_edges, least=1)
    for what, most in ("overlap", max_overlap), ("dimension", max_dimension), ("states", max_states):
        require_range(what, 1, most)
    size = draw(st.integers(min_edges, max_edges))
    links = [(draw(st.integers(0, child - 1)), child) for child in range(1, size)]
    # For each variable, the edges that hold it. Those that connect the tree get their states first.
    holders: list[tuple[int, ...]] = list(links)
    holders += [link for link in links for _ in range(draw(st.integers(0, max_overlap - 1)))]
    holders += [(edge,) for edge in range(size) if draw(st.booleans())]

    scopes: list[list[Variable]] = [[] for _ in range(size)]
    room = max_states
    for k, edges in enumerate(holders):
        [drawn] = draw(variable_lists(max_size=1, max_dimension=min(max_dimension, room)))
        room //= drawn.dimension
        for edge in edges:
            scopes[edge].append(Variable(f"X{k}", drawn.states))
    shuffled = draw(st.permutations(scopes))
    return TensorNetwork(
        {f"e{k}": draw(tensors(st.permutations(scope), entries=entries)) for k, scope in enumerate(shuffled)}
    )

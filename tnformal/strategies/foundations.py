"""Strategies for Section 2: variables, tensors, hypergraphs, networks and statistics."""

import itertools
import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from hypothesis import strategies as st

from tnformal.engine import Entry
from tnformal.foundations import Hypergraph, Statistic, Tensor, TensorNetwork, Variable
from tnformal.foundations.messages import Schedule
from tnformal.strategies.arguments import reads_lists, require_range

# Small pools make zeros and ties common. They start with 1, so that a failure shrinks towards all ones.
_POSITIVE = (1, 2, 3, 5, 7, Fraction(1, 2), Fraction(2, 3))
POSITIVE_ENTRIES: st.SearchStrategy[Entry] = st.sampled_from(_POSITIVE)
NONNEGATIVE_ENTRIES: st.SearchStrategy[Entry] = st.sampled_from((*_POSITIVE, 0, 0))
SIGNED_ENTRIES: st.SearchStrategy[Entry] = st.sampled_from((*_POSITIVE, 0, -1, -2, Fraction(-3, 4)))
BOOLEAN_ENTRIES: st.SearchStrategy[Entry] = st.sampled_from((1, 0, 1))
# Positive floats out to both ends of float64, so that products over- and underflow.
EXTREME_FLOATS: st.SearchStrategy[Entry] = st.sampled_from(
    (1.0, 1e-13, 1e13, 0.3, 7e-300, 3e300, 5e-324, 1.7e308)
)
# Integers that floats cannot tell apart, in both signs, so that sums lose their leading digits.
CANCELLING_ENTRIES: st.SearchStrategy[Entry] = st.sampled_from(
    (1, -1, 2**130, -(2**130), 2**130 + 3**40, -(2**130) + 5**25)
)


@st.composite
def variable_lists(
    draw: st.DrawFn,
    *,
    min_size: int = 1,
    max_size: int = 4,
    min_dimension: int = 1,
    max_dimension: int = 3,
    prefix: str = "X",
) -> list[Variable]:
    """Distinct variables `X0`, `X1`, ... of mixed dimensions, some with numbered states and some labelled."""
    require_range("size", min_size, max_size)
    require_range("dimension", min_dimension, max_dimension, least=1)
    # Dimension 1 is an edge case: reachable, but drawn half as often as each of the others.
    dimensions = [
        *range(max(min_dimension, 2), max_dimension + 1),
        *range(max_dimension, min_dimension - 1, -1),
    ]
    variables = []
    for k in range(draw(st.integers(min_size, max_size))):
        dimension = draw(st.sampled_from(dimensions))
        labels = [f"s{i}" for i in reversed(range(dimension))] if draw(st.booleans()) else range(dimension)
        variables.append(Variable(f"{prefix}{k}", labels))
    return variables


@reads_lists
@st.composite
def tensors(
    draw: st.DrawFn,
    variables: Sequence[Variable] | st.SearchStrategy[Sequence[Variable]] | None = None,
    *,
    entries: st.SearchStrategy[Entry] = SIGNED_ENTRIES,
) -> Tensor:
    """Tensors on `variables`, by default up to three. Each entry is drawn by itself from `entries`."""
    if variables is None:
        variables = variable_lists(min_size=0, max_size=3)
    axes = draw(variables) if isinstance(variables, st.SearchStrategy) else variables
    shape = [variable.dimension for variable in axes]
    flat = draw(st.lists(entries, min_size=math.prod(shape), max_size=math.prod(shape)))
    return Tensor(np.array(flat, dtype=object).reshape(shape), axes)


@reads_lists
@st.composite
def hypergraphs(
    draw: st.DrawFn,
    nodes: Sequence[str] | None = None,
    *,
    min_edges: int = 1,
    max_edges: int = 5,
    max_order: int = 3,
) -> Hypergraph:
    """Hypergraphs on `nodes`, by default up to five. Edges may repeat or be empty; a node may lie in none."""
    require_range("edges", min_edges, max_edges)
    require_range("order", 0, max_order)
    names = [f"X{k}" for k in range(draw(st.integers(1, 5)))] if nodes is None else list(nodes)
    orders = [min(order, len(names)) for order in (*range(1, max_order + 1), *range(max_order, -1, -1))]
    edges = [
        draw(st.permutations(names))[: draw(st.sampled_from(orders))]
        for _ in range(draw(st.integers(min_edges, max_edges)))
    ]
    return Hypergraph(edges, names)


@st.composite
def networks(
    draw: st.DrawFn,
    graphs: st.SearchStrategy[Hypergraph] | None = None,
    *,
    entries: st.SearchStrategy[Entry] = SIGNED_ENTRIES,
    max_dimension: int = 3,
) -> TensorNetwork:
    """Tensor networks on the hypergraphs that `graphs` draws, less the nodes that lie in no edge."""
    graph = draw(hypergraphs() if graphs is None else graphs)
    size = len(graph.nodes)
    drawn = draw(variable_lists(min_size=size, max_size=size, max_dimension=max_dimension))
    variables = {
        node: Variable(node, variable.states) for node, variable in zip(graph.nodes, drawn, strict=True)
    }
    return TensorNetwork(
        {
            key: draw(tensors([variables[node] for node in scope], entries=entries))
            for key, scope in graph.edges.items()
        }
    )


@reads_lists
@st.composite
def statistics(
    draw: st.DrawFn, arguments: Sequence[Variable] | None = None, *, max_heads: int = 2, max_values: int = 3
) -> Statistic:
    """Statistics of `arguments` with heads `Y0`, `Y1`, ..., each any function to a few small integers."""
    require_range("heads", 1, max_heads)
    require_range("values", 1, max_values)
    axes = draw(variable_lists(max_size=3)) if arguments is None else arguments
    states = list(itertools.product(*(variable.states for variable in axes)))
    values = st.sampled_from([(k + 1) // 2 * (-1) ** (k + 1) for k in range(max_values)])
    tables = [{state: draw(values) for state in states} for _ in range(draw(st.integers(1, max_heads)))]
    return Statistic.from_functions(
        {f"Y{k}": lambda *state, table=table: table[state] for k, table in enumerate(tables)}, axes
    )


def schedules() -> st.SearchStrategy[Schedule]:
    """Rules for which waiting message goes next: the oldest, the newest, or one at random."""
    fixed: list[Schedule] = [lambda waiting: 0, lambda waiting: len(waiting) - 1]
    return st.sampled_from(fixed) | st.integers(0, 2**32).map(_random_schedule)


def _random_schedule(seed: int) -> Schedule:
    generator = np.random.default_rng(seed)
    return lambda waiting: int(generator.integers(len(waiting)))

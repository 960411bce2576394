"""Definition 14: a hypergraph is clique-capturing when each set of mutual neighbors lies in an edge.

A lone node is such a set, and so is the empty one: every node needs an edge, and there is at least one.
"""

import itertools
from collections.abc import Iterator

from tnformal.errors import LimitError
from tnformal.foundations import Hypergraph
from tnformal.foundations.hypergraph import require_hypergraph

MAX_ADDED_EDGES = 100_000
"""A graph on n nodes can have 3^(n/3) maximal cliques, so a closure has to stop somewhere."""


def is_clique_capturing(graph: Hypergraph) -> bool:
    """Whether every clique of `graph` lies in one of its edges.

    >>> is_clique_capturing(Hypergraph([["A", "B"], ["B", "C"], ["C", "A"]]))
    False
    """
    return next(uncaptured_cliques(graph), None) is None


def clique_closure(graph: Hypergraph) -> Hypergraph:
    """Add the fewest edges that make `graph` clique-capturing and leave all neighbors as they are.

    The new edges are keyed by the first numbers that are free, from the number of edges on.

    Raises
    ------
    LimitError
        If that takes more than 100,000 edges.

    Examples
    --------
    >>> clique_closure(Hypergraph([["A", "B"], ["B", "C"], ["C", "A"]])).edges[3]
    ('A', 'B', 'C')
    """
    added = list(itertools.islice(uncaptured_cliques(graph), MAX_ADDED_EDGES + 1))
    if len(added) > MAX_ADDED_EDGES:
        raise LimitError(f"the closure of this hypergraph needs more than {MAX_ADDED_EDGES:,} new edges")
    free_keys = (key for key in itertools.count(len(graph.edges)) if key not in graph.edges)
    return Hypergraph({**graph.edges, **dict(zip(free_keys, added, strict=False))}, graph.nodes)


def uncaptured_cliques(graph: Hypergraph) -> Iterator[tuple[str, ...]]:
    """Yield the maximal cliques that lie in no edge."""
    require_hypergraph(graph)
    # Positions stand in for names, so that the order of the cliques does not depend on string hashes.
    position = {node: i for i, node in enumerate(graph.nodes)}
    neighbors = [{position[other] for other in graph.neighbors(node)} for node in graph.nodes]
    # An edge is itself a clique, so a maximal clique lies in an edge only by being that edge.
    edges = {frozenset(position[node] for node in scope) for scope in graph.edges.values()}
    for clique in _maximal_cliques(neighbors):
        if clique not in edges:
            yield tuple(graph.nodes[i] for i in sorted(clique))


def _maximal_cliques(neighbors: list[set[int]]) -> Iterator[frozenset[int]]:
    """The Bron-Kerbosch search with pivots, on a stack so that a large clique needs no recursion."""
    stack: list[tuple[frozenset[int], set[int], set[int]]] = [
        (frozenset(), set(range(len(neighbors))), set())
    ]
    while stack:
        clique, candidates, excluded = stack.pop()
        if not candidates and not excluded:
            yield clique
        for node in sorted(candidates - _pivot_neighbors(neighbors, candidates, excluded)):
            stack.append((clique | {node}, candidates & neighbors[node], excluded & neighbors[node]))
            candidates.remove(node)
            excluded.add(node)


def _pivot_neighbors(neighbors: list[set[int]], candidates: set[int], excluded: set[int]) -> set[int]:
    """Return many candidates with a neighbor in common: no maximal clique grows by those alone."""
    best: set[int] = set()
    for node in itertools.chain(excluded, candidates):
        best = max(best, candidates & neighbors[node], key=len)
        if len(best) >= len(candidates) - 1:
            break
    return best

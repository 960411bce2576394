"""Definition 13: nodes separate two sets when every path between the sets meets one of them."""

from tnformal.errors import HypothesisError, unknown_name
from tnformal.foundations import Hypergraph
from tnformal.foundations.hypergraph import require_hypergraph
from tnformal.foundations.variable import Names, first_repeat, names_of


def separates(graph: Hypergraph, first: Names, second: Names, given: Names = ()) -> bool:
    """Whether every path from `first` to `second` holds a node of `given`. The three must be disjoint.

    >>> chain = Hypergraph([["A", "C"], ["C", "B"]])
    >>> separates(chain, "A", "B", given="C"), separates(chain, "A", "C", given="B")
    (True, False)
    """
    first, second, given = names_of(first), names_of(second), names_of(given)
    _require_disjoint_nodes(graph, first + second + given)
    reached, frontier, crossed = {*first, *given}, list(first), set()
    while frontier:
        for key in graph.edges_at(frontier.pop()):
            if key not in crossed:  # crossing each edge once keeps the search linear on large edges
                crossed.add(key)
                frontier += [node for node in graph.edges[key] if node not in reached]
                reached.update(graph.edges[key])
    return reached.isdisjoint(second)


def _require_disjoint_nodes(graph: Hypergraph, nodes: tuple[str, ...]) -> None:
    require_hypergraph(graph)
    known = set(graph.nodes)
    for node in nodes:
        if node not in known:
            raise unknown_name("node", node, graph.nodes)
    if len(set(nodes)) < len(nodes):
        raise HypothesisError(
            f"node {first_repeat(nodes)!r} is listed twice; the three sets must be disjoint"
        )

"""Hypergraphs: the shape of a tensor network in Definition 2. Nodes are names of variables."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any, TypeAlias

from tnformal.errors import DimensionError, unknown_name
from tnformal.foundations.arguments import keyed, require
from tnformal.foundations.variable import Names, first_repeat, names_of

EdgeKey: TypeAlias = Any
"""What an edge is called: any hashable value. Edges given as a list are called 0, 1, ..."""


@dataclass(frozen=True, init=False, repr=False)
class Hypergraph:
    """Nodes, and edges that hold any number of them. Two edges may hold the same nodes.

    `nodes` fixes the order of the nodes, and adds those that lie in no edge.

    >>> graph = Hypergraph([["G", "D", "I"], ["I", "S"]])
    >>> graph.nodes, graph.edges_at("I")
    (('G', 'D', 'I', 'S'), (0, 1))
    """

    edges: Mapping[EdgeKey, tuple[str, ...]]
    nodes: tuple[str, ...]

    def __init__(self, edges: Mapping[EdgeKey, Names] | Iterable[Names], nodes: Names = ()) -> None:
        given = keyed(edges, "the edges must be a list or a mapping of lists of nodes", order=names_of)
        scopes: dict[Hashable, tuple[str, ...]] = {key: names_of(edge) for key, edge in given.items()}
        for key, scope in scopes.items():
            if len(set(scope)) < len(scope):
                raise DimensionError(f"edge {key!r} lists the node {first_repeat(scope)!r} twice")
        covered = (node for scope in scopes.values() for node in scope)
        object.__setattr__(self, "edges", MappingProxyType(scopes))
        object.__setattr__(self, "nodes", tuple(dict.fromkeys([*names_of(nodes), *covered])))

    def edges_at(self, node: str) -> tuple[EdgeKey, ...]:
        """Return the keys of the edges that hold `node`."""
        if not isinstance(node, str) or node not in self._incidence:
            raise unknown_name("node", node, self.nodes)
        return self._incidence[node]

    def neighbors(self, node: str) -> tuple[str, ...]:
        """Return the other nodes that share an edge with `node`."""
        shared = (other for key in self.edges_at(node) for other in self.edges[key] if other != node)
        return tuple(dict.fromkeys(shared))

    @cached_property
    def _incidence(self) -> dict[str, tuple[EdgeKey, ...]]:
        incidence: dict[str, list[EdgeKey]] = {node: [] for node in self.nodes}
        for key, scope in self.edges.items():
            for node in scope:
                incidence[node].append(key)
        return {node: tuple(keys) for node, keys in incidence.items()}

    def __hash__(self) -> int:
        return hash(self.nodes)

    def __reduce__(self) -> tuple[Any, ...]:
        return Hypergraph, (dict(self.edges), self.nodes)

    def __repr__(self) -> str:
        return f"Hypergraph({dict(self.edges)}, nodes={self.nodes})"


def require_hypergraph(graph: object) -> None:
    """Refuse anything but a hypergraph."""
    require(graph, Hypergraph, "a Hypergraph, such as `Hypergraph(edges)` or a network's `hypergraph`")

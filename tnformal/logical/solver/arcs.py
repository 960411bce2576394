"""The supports of a network as nodes and arcs. A set of a node's states is an integer with a bit for each.

Each variable is a node. A matrix is a pair of arcs between its variables. A larger tensor is a node whose
states are its non-zero entries, with arcs to and from its variables. Several variables on which two tensors
overlap are a node too, since Algorithm 3 sends their joint states.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations, product
from typing import NamedTuple, TypeAlias

import numpy as np

from tnformal.engine import Array, Scope
from tnformal.foundations import Tensor

_MEMO_BITS = 2**21  # of one arc


class Arc(dict[int, int]):
    """Maps a set of one node's states to the states of another that have a partner in it, and remembers.

    The partners are `sources[k]` and `targets[k]`. Sources of None stand for 0, 1, ..., and so do targets.
    """

    def __init__(self, sources: Array | None, targets: Array | None, sizes: tuple[int, int]) -> None:
        self._sources, self._targets, self._sizes = sources, targets, sizes

    def __missing__(self, states: int) -> int:
        size, other = self._sizes
        if len(self) * (size + other + 256) > _MEMO_BITS:
            self.clear()
        packed = np.frombuffer(states.to_bytes(size // 8 + 1, "little"), np.uint8)
        live = np.unpackbits(packed, count=size, bitorder="little").view(bool)
        if self._sources is not None:
            live = live.take(self._sources)
        if self._targets is not None:
            reached, live = self._targets[live], np.zeros(other, bool)
            live[reached] = True
        self[states] = found = int.from_bytes(np.packbits(live, bitorder="little").tobytes(), "little")
        return found


class Support:
    """The support of a tensor. Tensors of equal support share one, and so what its arcs remember."""

    def __init__(self, support: Array) -> None:
        self.support = support
        self._entries = np.flatnonzero(support)
        self.size = len(self._entries)
        self._arcs: dict[Scope | None, tuple[Arc, Arc]] = {}

    def across(self) -> tuple[Arc, Arc]:
        """Return the arcs from rows to columns and back. A vector or a scalar is a matrix of one row."""
        if None not in self._arcs:
            height, width = (1, 1, *self.support.shape)[-2:]
            rows, columns = np.divmod(self._entries, width)
            self._arcs[None] = Arc(rows, columns, (height, width)), Arc(columns, rows, (width, height))
        return self._arcs[None]

    def onto(self, axes: Scope) -> tuple[Arc, Arc]:
        """Return the arcs from the non-zero entries to the joint states of some axes, and back."""
        if axes not in self._arcs:
            shape, joint, size = self.support.shape, np.zeros_like(self._entries), 1
            for axis in axes:
                joint = joint * shape[axis] + self._entries // math.prod(shape[axis + 1 :]) % shape[axis]
                size *= shape[axis]
            joint = joint.astype(np.min_scalar_type(size))
            self._arcs[axes] = Arc(None, joint, (self.size, size)), Arc(joint, None, (size, self.size))
        return self._arcs[axes]


class Supports:
    """Hands out one table for each support."""

    def __init__(self) -> None:
        self._known: dict[tuple[Scope, bytes], Support] = {}

    def of(self, entries: Tensor | Array) -> Support:
        """Return the table of a tensor or of a numeric array."""
        if isinstance(entries, Tensor):
            entries = (entries.support() if entries.values.dtype == object else entries).values
        support = entries.astype(bool)
        if (key := (support.shape, support.tobytes())) not in self._known:
            self._known[key] = Support(support)
        return self._known[key]


Factor: TypeAlias = tuple[Support, Scope]
"""A table, and the numbers of the variables on its axes."""


Link: TypeAlias = tuple[int, Arc, int, Arc, int]
"""The target, the arc to it, the source, the arc back, and the position of the factor that they stand for."""


class Graph(NamedTuple):
    """The number of states of each node, and the links from it.

    The variables come first. The next node has one state, and vectors and scalars hang from it.
    """

    variables: int
    sizes: list[int]
    links: list[list[Link]]


def compile_graph(dims: Sequence[int], factors: Sequence[Factor], *, joint: bool = True) -> Graph:
    """Build the nodes and links. Without `joint`, tensors tell each other of single variables only."""
    root, sizes = len(dims), [*dims, 1]
    links: list[list[Link]] = [[] for _ in sizes]
    overlaps = _overlaps([scope for _, scope in factors if len(scope) > 1]) if joint else {}
    overlap_nodes: dict[Scope, int] = {}

    def new_node(size: int) -> int:
        sizes.append(size)
        links.append([])
        return len(sizes) - 1

    def join(one: int, other: int, arcs: tuple[Arc, Arc], position: int) -> None:
        links[one].append((other, arcs[0], one, arcs[1], position))
        if one != root:
            links[other].append((one, arcs[1], other, arcs[0], position))

    for position, (table, scope) in enumerate(factors):
        if len(scope) < 2:
            join(root, scope[0] if scope else new_node(1), table.across(), position)
        elif not table.size:  # a node needs a state to lose
            for variable in scope:
                join(root, variable, Support(np.zeros(dims[variable], bool)).across(), position)
        elif len(scope) == 2 and scope not in overlaps:
            join(scope[0], scope[1], table.across(), position)
        else:
            node = new_node(table.size)
            for axis, variable in enumerate(scope):
                join(node, variable, table.onto((axis,)), position)
            for shared in overlaps.get(scope, ()):
                if shared not in overlap_nodes:
                    overlap_nodes[shared] = new_node(math.prod([dims[v] for v in shared]))
                join(node, overlap_nodes[shared], table.onto(tuple(map(scope.index, shared))), position)
    return Graph(root, sizes, links)


def _overlaps(scopes: Iterable[Scope]) -> dict[Scope, list[Scope]]:
    """Return, for each scope that has some, its intersections of several variables with other scopes."""
    holders = defaultdict(list)
    for scope in scopes:
        for pair in combinations(sorted(scope), 2):
            holders[pair].append(scope)
    shared_pairs = {pair: group for pair, group in holders.items() if len(group) > 1}
    # Scopes are compared by the part that can overlap, so that many around one pair count as one.
    parts: dict[Scope, set[int]] = defaultdict(set)
    for pair, group in shared_pairs.items():
        for scope in group:
            parts[scope].update(pair)
    frozen = {scope: frozenset(part) for scope, part in parts.items()}
    found: dict[frozenset[int], set[Scope]] = defaultdict(set)
    for group in shared_pairs.values():
        counts = Counter(map(frozen.__getitem__, group))
        for one, other in product(counts, repeat=2):
            if one != other or counts[one] > 1:
                found[one].add(tuple(sorted(one & other)))
    return {scope: sorted(found[part]) for scope, part in frozen.items()}

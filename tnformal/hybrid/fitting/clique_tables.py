"""The polytope of the means as a sparse linear system, which is small where the network is narrow.

Tables on the cliques of a junction tree are the marginals of one distribution exactly when neighbours agree.
That distribution can be positive on every possible state exactly when the tables are on each possible entry.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tnformal.engine import Array, Problem, Scope

_Entry: TypeAlias = tuple[int, ...]


class _Relation(NamedTuple):
    scope: Scope
    entries: list[_Entry]

    def on(self, labels: Sequence[int]) -> list[_Entry]:
        """Return each entry's states at these labels."""
        axes = [self.scope.index(label) for label in labels]
        return [tuple([entry[axis] for axis in axes]) for entry in self.entries]


@dataclass
class _Clique:
    label: int  # the one that is summed out here
    relation: _Relation
    separator: Scope
    parent: int | None  # the label of the neighbour towards the root


class Tables(NamedTuple):
    """Sparse matrices with a column for each possible entry of each clique.

    Entries `q >= 0` belong to a distribution if `agreement @ q == totals`. Its means are `rates @ q`.
    """

    agreement: Any
    totals: Array
    rates: Any


def clique_tables(problem: Problem, order: Sequence[int], heads: Sequence[int], limit: int) -> Tables | None:
    """Describe the means of `heads` on the support of `problem`; None if that takes over `limit` entries."""
    if limit < len(problem.dims) or not (cliques := _cliques(problem, order, limit)):
        return None
    equations: defaultdict[tuple[int, _Entry], int] = defaultdict(count().__next__)
    columns: dict[int, int] = {}  # each clique's first
    youngest: dict[tuple[int, frozenset[int]], int] = {}
    terms, roots, holding, width = [], [], [], 0
    row_of = {label: row for row, label in enumerate(heads)}
    for clique in reversed(cliques.values()):
        label, (scope, entries) = clique.label, clique.relation
        if clique.parent is None:
            roots.append(equations[label, ()])
        else:  # an entry that the parent lacks is ruled out by the rest of the network
            # Siblings on one separator form a chain, or a hub would tie all their equations together.
            family = clique.parent, frozenset(clique.separator)
            neighbour, youngest[family] = youngest.get(family, clique.parent), label
            above = cliques[neighbour].relation.on(clique.separator)
            terms += [(equations[label, key], k, -1) for k, key in enumerate(above, columns[neighbour])]
            keys = clique.relation.on(clique.separator)
            entries = [entry for entry, key in zip(entries, keys, strict=True) if (label, key) in equations]
            clique.relation = _Relation(scope, entries)
        columns[label] = width
        for k, key in enumerate(clique.relation.on(clique.separator), width):
            terms.append((equations[label, key], k, 1))
        if label in row_of:
            holding += [
                (row_of[label], k, 1) for k, (on,) in enumerate(clique.relation.on([label]), width) if on
            ]
        width += len(entries)
    totals = np.zeros(len(equations))
    totals[roots] = 1
    return Tables(_sparse(terms, len(equations), width), totals, _sparse(holding, len(heads), width))


def _cliques(problem: Problem, order: Sequence[int], limit: int) -> dict[int, _Clique] | None:
    """Eliminate the labels in turn. None if the cliques grow too large, or no state is possible."""
    rank = {label: k for k, label in enumerate(dict.fromkeys([*order, *range(len(problem.dims))]))}
    waiting = defaultdict(list)
    for relation in _supports(problem):
        if not relation.entries:
            return None
        if relation.scope:
            waiting[min(relation.scope, key=rank.__getitem__)].append(relation)
    cliques = {}
    for label in rank:
        joined = _Relation((label,), [(s,) for s in problem.states.get(label, range(problem.dims[label]))])
        for relation in waiting.pop(label, ()):
            if (larger := _join(joined, relation, limit)) is None:
                return None
            joined = larger
        limit -= len(joined.entries)
        separator = joined.scope[1:]
        parent = min(separator, key=rank.__getitem__, default=None)
        if parent is not None:
            waiting[parent].append(_Relation(separator, list(dict.fromkeys(joined.on(separator)))))
        cliques[label] = _Clique(label, joined, separator, parent)
    return cliques


def _supports(problem: Problem) -> Iterator[_Relation]:
    """Yield where each array is not 0. A label with one state left is left out, and so joins no cliques."""
    for array, scope in zip(problem.arrays, problem.scopes, strict=True):
        left = [problem.states.get(label, range(problem.dims[label])) for label in scope]
        entries = [
            tuple(entry)
            for entry in np.argwhere(array).tolist()
            if all(state in states for state, states in zip(entry, left, strict=True))
        ]
        varying = tuple(label for label, states in zip(scope, left, strict=True) if len(states) > 1)
        yield _Relation(varying, _Relation(scope, entries).on(varying))


def _join(one: _Relation, other: _Relation, limit: int) -> _Relation | None:
    shared = [label for label in other.scope if label in one.scope]
    new = tuple(label for label in other.scope if label not in one.scope)
    extensions = defaultdict(list)
    for key, extension in zip(other.on(shared), other.on(new), strict=True):
        extensions[key].append(extension)
    keys = one.on(shared)
    if not 0 < sum(times * len(extensions[key]) for key, times in Counter(keys).items()) <= limit:
        return None
    pairs = zip(one.entries, keys, strict=True)
    return _Relation(one.scope + new, [entry + more for entry, key in pairs for more in extensions[key]])


def _sparse(terms: list[tuple[int, int, int]], height: int, width: int) -> Any:
    from scipy.sparse import csr_array

    rows, columns, values = np.array(terms, dtype=np.int32).reshape(-1, 3).T
    return csr_array((values.astype(float), (rows, columns)), shape=(height, width))

"""The factors of a model, which many queries share, and what is left of them for each."""

from collections.abc import Collection
from functools import cached_property
from itertools import chain, compress

from tnformal.engine.arithmetic.entries import Kind, kind_of
from tnformal.engine.cache import Cache
from tnformal.engine.problem import Problem
from tnformal.engine.shortcuts.constant_sums import simplified
from tnformal.engine.shortcuts.tables import sums_to_1

_CAPACITY = 2**24  # bytes for one model
_ITEM_BYTES = 64  # of a label or a table in a problem, roughly


class Factors:
    """Non-negative arrays that never change. The problems that it serves start with them and their labels."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._cache = problem, Cache(_CAPACITY)
        self._kind = kind_of(problem.arrays)
        self._sums_to_1: dict[tuple[int, int], bool] = {}  # by array and label; a fact, whoever finds it

    def kind_of(self, problem: Problem) -> Kind:
        """Return the kind of all arrays of `problem`."""
        return max(self._kind, kind_of(problem.arrays[len(self._problem.arrays) :]))

    def simplified(self, problem: Problem, keep: Collection[int]) -> Problem:
        """Simplify the factors within `problem`. What its evidence says plays no part, only what it is on."""
        count, labels = len(self._problem.arrays), len(self._problem.dims)
        kept = frozenset(chain(keep, *problem.scopes[count:]))
        left = self._cache.get(kept, lambda: simplified(self._without_barren(kept), kept), self._size)
        return problem._replace(
            arrays=[*left.arrays, *problem.arrays[count:]],
            scopes=[*left.scopes, *problem.scopes[count:]],
            dims=[*left.dims, *problem.dims[labels:]],
        )

    def _without_barren(self, kept: frozenset[int]) -> Problem:
        """Drop each table that sums to 1 over a label of its own. This common case reads no entry twice."""
        if not kept:  # there is only one such query
            return self._problem
        arrays, scopes, dims = self._problem.arrays, self._problem.scopes, list(self._problem.dims)
        (ends, owners, leaves), stays = map(list, self._holders), [True] * len(arrays)
        for leaf in leaves:
            if ends[leaf] != 1 or leaf in kept:
                continue
            if (key := (k := owners[leaf], leaf)) not in self._sums_to_1:
                self._sums_to_1[key] = sums_to_1(arrays[k], scopes[k].index(leaf))
            if self._sums_to_1[key]:
                stays[k], dims[leaf] = False, 1
                for label in scopes[k]:
                    ends[label] -= 1
                    owners[label] -= k
                    if ends[label] == 1:
                        leaves.append(label)
        return Problem(list(compress(arrays, stays)), list(compress(scopes, stays)), dims)

    @cached_property
    def _holders(self) -> tuple[list[int], list[int], list[int]]:
        """How many arrays hold each label, the sum of their positions, and the labels that have one."""
        ends, owners = [0] * len(self._problem.dims), [0] * len(self._problem.dims)
        for k, scope in enumerate(self._problem.scopes):
            for label in scope:
                ends[label] += 1
                owners[label] += k
        return ends, owners, [label for label, count in enumerate(ends) if count == 1]

    def _size(self, left: Problem) -> int:
        shared = set(map(id, self._problem.arrays))
        own = sum([array.nbytes + _ITEM_BYTES for array in left.arrays if id(array) not in shared])
        return own + _ITEM_BYTES * (len(left.arrays) + len(left.dims) + 8)

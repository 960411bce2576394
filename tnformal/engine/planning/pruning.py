"""Ruling out states before a contraction: those at which some array is 0 whatever its other labels are."""

import math
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tnformal.engine.planning.bits import as_bits, bit_layout
from tnformal.engine.planning.skeleton import Skeleton
from tnformal.engine.problem import Array

_MAX_TABLE = 2**22  # indices; a larger array is passed over, which only rules out less
_MAX_BITS = 2**20  # that one look at an array reads


def surviving_states(
    arrays: Sequence[Array], skeleton: Skeleton, effort: float = math.inf
) -> dict[int, list[int]]:
    """Propagate zeros to a fixed point, and return the states that are left of each label that lost some.

    If none is left the product is 0 everywhere, and the first state of each label stands for all. Past one
    look at each array, it stops after reading `effort` indices, which only rules out less.
    """
    supports, unsettled = _supports(arrays)
    holders: list[list[int]] = [[] for _ in skeleton.dims]
    for i in supports:
        for label in skeleton.scopes[i]:
            holders[label].append(i)
    alive: list[Sequence[int]] = list(map(range, skeleton.dims))
    queue, queued = deque(unsettled), set(unsettled)
    effort += sum([supports[i].size for i in unsettled])
    while queue and effort > 0:
        i = queue.popleft()
        scope, support = skeleton.scopes[i], supports[i]
        effort -= support.size
        supports[i], kept = support.narrow([alive[label] for label in scope])
        for label, states in zip(scope, kept, strict=True):
            if not states:
                return {label: [0] for label in range(len(alive))}
            if len(states) < len(alive[label]):
                alive[label] = states
                woken = [j for j in holders[label] if j not in queued]
                queue.extend(woken)
                queued.update(woken)
        queued.remove(i)
    return {label: states for label, states in enumerate(alive) if isinstance(states, list)}


class _Bits(NamedTuple):
    """Where a small array is not 0. `size` counts the indices of these entries."""

    bits: int
    layout: list[tuple[int, range]]
    size: int

    def narrow(self, alive: Sequence[Sequence[int]]) -> tuple["_Bits", list[list[int]]]:
        """Keep the entries at these states of each axis; return them, and the states that still have one."""
        bits, axes = self.bits, list(zip(alive, self.layout, strict=True))
        for states, (first, shifts) in axes:
            if len(states) < len(shifts):
                bits &= sum([first << shifts[state] for state in states])
        kept = [[s for s in states if bits >> shifts[s] & first] for states, (first, shifts) in axes]
        return _Bits(bits, self.layout, bits.bit_count() * len(axes)), kept


class _Indices(NamedTuple):
    """The same for a large array."""

    indices: Array
    shape: tuple[int, ...]
    size: int

    def narrow(self, alive: Sequence[Sequence[int]]) -> tuple["_Indices", list[list[int]]]:
        indices = self.indices
        for axis, (states, length) in enumerate(zip(alive, self.shape, strict=True)):
            if len(states) < length:
                is_alive = np.zeros(length, dtype=bool)
                is_alive[states] = True
                indices = indices.compress(is_alive[indices[axis]], axis=1)
        kept = [np.flatnonzero(np.bincount(states)).tolist() for states in indices]
        return _Indices(indices, self.shape, indices.size), kept


def _supports(arrays: Sequence[Array]) -> tuple[dict[int, _Bits | _Indices], list[int]]:
    """Return where the arrays with zeros are not 0, and those that rule out a state on their own."""
    supports, unsettled = {}, []
    known: dict[tuple[tuple[int, ...], bytes], tuple[_Bits | _Indices | None, bool]] = {}  # models repeat few
    for i, array in enumerate(arrays):
        truths = array.astype(bool)
        if (key := (array.shape, truths.tobytes())) not in known:
            support = _support(truths)
            kept = support.narrow(list(map(range, array.shape)))[1] if support else None
            known[key] = support, kept is not None and tuple(map(len, kept)) != array.shape
        support, rules_out = known[key]
        if support:
            supports[i] = support
        if rules_out:
            unsettled.append(i)
    return supports, unsettled


def _support(truths: Array) -> _Bits | _Indices | None:
    """Return where an array is true, unless that is everywhere or too much to list."""
    count = np.count_nonzero(truths)
    if not truths.ndim or count == truths.size or (size := int(count) * truths.ndim) > _MAX_TABLE:
        return None
    if truths.size * sum(truths.shape) <= _MAX_BITS:
        return _Bits(as_bits(truths), bit_layout(truths.shape), size)
    return _Indices(np.array(np.unravel_index(np.flatnonzero(truths), truths.shape)), truths.shape, size)

"""Ruling out states before a contraction: those at which some array is 0 whatever its other labels are."""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np

from tnformal.engine.planning.skeleton import Skeleton
from tnformal.engine.problem import Array

_MAX_TABLE = 2**22  # indices; a larger array is passed over, which only rules out less


def surviving_states(
    arrays: Sequence[Array], skeleton: Skeleton, effort: float = math.inf
) -> dict[int, list[int]]:
    """Propagate zeros to a fixed point, and return the states that are left of each label that lost some.

    If none is left the product is 0 everywhere, and the first state of each label stands for all. Past one
    look at each array, it stops after reading `effort` indices, which only rules out less.
    """
    tables = {
        i: np.array(array.nonzero())
        for i, array in enumerate(arrays)
        if array.ndim and (count := np.count_nonzero(array)) < array.size and count * array.ndim <= _MAX_TABLE
    }
    holders: list[list[int]] = [[] for _ in skeleton.dims]
    for i in tables:
        for label in skeleton.scopes[i]:
            holders[label].append(i)
    alive: dict[int, Array] = {}
    left = list(skeleton.dims)
    queue, queued = deque(tables), set(tables)
    effort += sum(table.size for table in tables.values())
    while queue and effort > 0:
        i = queue.popleft()
        scope, table = skeleton.scopes[i], tables[i]
        effort -= table.size
        for axis, label in enumerate(scope):
            if label in alive:
                table = table[:, alive[label][table[axis]]]
        if not table.size:
            return {label: [0] for label in range(len(left))}
        tables[i] = table
        for label, states in zip(scope, table, strict=True):
            counts = np.bincount(states, minlength=skeleton.dims[label])
            if (count := np.count_nonzero(counts)) < left[label]:
                alive[label], left[label] = counts > 0, int(count)
                woken = [j for j in holders[label] if j not in queued]
                queue.extend(woken)
                queued.update(woken)
        queued.remove(i)
    return {label: np.flatnonzero(states).tolist() for label, states in alive.items()}

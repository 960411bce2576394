"""A contraction as plain data: which labels each array has, how long they are, and which stay open."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from tnformal.engine.problem import Scope


class Skeleton(NamedTuple):
    """All that a plan depends on. Labels are positions in `dims`."""

    scopes: tuple[Scope, ...]
    dims: tuple[int, ...]
    output: Scope = ()

    def size(self, labels: Sequence[int] | frozenset[int]) -> int:
        """Return the number of joint states of `labels`."""
        return math.prod(map(self.dims.__getitem__, labels))


def count_ends(scopes: Sequence[Scope], output: Scope, labels: int) -> list[int]:
    """Count, for each label, the arrays that hold it; the output counts as one more."""
    ends = [0] * labels
    for scope in (*scopes, output):
        for label in scope:
            ends[label] += 1
    return ends

"""Barren tables whose rows were rounded. An exact sum has to keep them, but they hardly move a bound."""

import math
from itertools import compress
from typing import NamedTuple

from tnformal.engine import Kind, Problem, kind_of

_LEEWAY = 0.01  # by which a row may miss 1
_CONSTANT = 2.0**-50  # the engine itself drops a table whose sums agree this well


class Core(NamedTuple):
    """The logarithm of the whole sum exceeds that of `problem` by between `least` and `most`."""

    problem: Problem
    least: float
    most: float


def core_of(problem: Problem) -> Core | None:
    """Drop, leaf by leaf, each table that sums to about 1 over an unobserved label of its own.

    Return None if none of these was rounded.
    """
    if kind_of(problem.arrays) is Kind.SYMBOLIC:
        return None
    arrays, scopes, dims = problem.arrays, problem.scopes, list(problem.dims)
    holders: list[set[int]] = [set() for _ in dims]
    for k, scope in enumerate(scopes):
        for label in scope:
            holders[label].add(k)
    stays, least, most = [True] * len(arrays), [], []
    leaves = [label for label, own in enumerate(holders) if len(own) == 1]
    for leaf in leaves:
        if len(holders[leaf]) != 1 or leaf in problem.states:
            continue
        [k] = holders[leaf]
        if arrays[k].max() > 1 + _LEEWAY:  # and the sums of larger entries could overflow
            continue
        sums = arrays[k].astype(float).sum(axis=scopes[k].index(leaf))
        if abs(sums - 1).max() <= _LEEWAY:
            stays[k], dims[leaf] = False, 1
            least.append(math.log(sums.min()))
            most.append(math.log(sums.max()))
            for label in scopes[k]:
                holders[label].remove(k)
            leaves += [label for label in scopes[k] if len(holders[label]) == 1]
    if all(high - low <= _CONSTANT for low, high in zip(least, most, strict=True)):
        return None
    rest = Problem(list(compress(arrays, stays)), list(compress(scopes, stays)), dims, (), problem.states)
    return Core(rest, math.fsum(least), math.fsum(most))

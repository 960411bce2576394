"""The reduced form in which a contraction is planned, and the way back from it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tnformal.engine.planning.skeleton import Skeleton, count_ends
from tnformal.engine.problem import Array, Problem, Scope, States


class Reduced(NamedTuple):
    """A problem in which each step is a matrix product. Its arrays hold only the `states` that count."""

    arrays: list[Array]
    skeleton: Skeleton
    states: States


def reduce(problem: Problem) -> Reduced:
    """Drop the states that do not count, and then the axes of length 1.

    Vectors of ones are added until every other label has two ends: in two arrays, or in one and the output.
    """
    arrays, scopes, dims = list(problem.arrays), list(problem.scopes), list(problem.dims)
    output, states = problem.output, problem.states
    for label, kept in states.items():
        dims[label] = len(kept)
    if states or 1 in dims:
        observed = states.keys()
        for i, scope in enumerate(scopes):
            array = arrays[i]
            if 1 in array.shape or not observed.isdisjoint(scope):
                for axis, label in enumerate(scope):
                    if label in states:
                        array = array.take(states[label], axis)
                arrays[i], scopes[i] = array.squeeze(), tuple([label for label in scope if dims[label] > 1])
        output = tuple([label for label in output if dims[label] > 1])
    ones: dict[int, Array] = {}
    for label, count in enumerate(count_ends(scopes, output, len(dims))):
        if count < 2 and (dim := dims[label]) > 1:
            if dim not in ones:
                ones[dim] = np.ones(dim, dtype=np.int64)
            arrays += [ones[dim]] * (2 - count)
            scopes += [(label,)] * (2 - count)
    if not arrays:
        arrays, scopes = [np.ones((), dtype=np.int64)], [()]
    return Reduced(arrays, Skeleton(tuple(scopes), tuple(dims), output), states)


def restrict(reduced: Reduced, states: States) -> Reduced:
    """Reduce further, to these of the states that were left."""
    arrays, skeleton, _ = reduce(Problem(reduced.arrays, *reduced.skeleton, states))
    earlier = reduced.states
    original = {v: [earlier[v][i] for i in kept] if v in earlier else kept for v, kept in states.items()}
    return Reduced(arrays, skeleton, {**earlier, **original})


def expand(array: Array, labels: Scope, dims: Sequence[int], states: States) -> Array:
    """Give a result on the reduced `labels` its full shape, with 0 at the states that were dropped."""
    shape = [dims[label] for label in labels]
    if states.keys().isdisjoint(labels):
        return array.reshape(shape)
    full = np.zeros(shape, dtype=array.dtype)
    kept = [states.get(label, range(dims[label])) for label in labels]
    full[np.ix_(*kept) if len(kept) > 1 else kept[0]] = array.reshape(list(map(len, kept)))
    return full


def expand_vector(vector: Array, dim: int, kept: list[int]) -> Array:
    """Do the same for one label, in a fraction of the time."""
    full = np.zeros(dim, vector.dtype)
    full.put(kept, vector)
    return full

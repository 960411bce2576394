"""Tensors of indeterminates. Every tensor with the same shape and zeros is an instance of such a one."""

import itertools
from collections.abc import Callable, Container, Iterable, Sequence
from functools import cache
from typing import TypeAlias

import numpy as np
import sympy

from tnformal import Tensor, Variable
from tnformal.engine import Entry
from tnformal.foundations import Hypergraph

Index: TypeAlias = tuple[int, ...]


def tabulate(variables: Sequence[Variable], entry: Callable[[Index], Entry]) -> Tensor:
    """Return the tensor with `entry(index)` at each index."""
    shape = [variable.dimension for variable in variables]
    return Tensor(np.array([entry(i) for i in np.ndindex(*shape)], dtype=object).reshape(shape), variables)


def real(letter: str, variables: Sequence[Variable]) -> Tensor:
    """Return the tensor with an indeterminate of any sign at each state."""
    return tabulate(variables, lambda index: sympy.Symbol(_name(letter, index), real=True))


def positive(letter: str, variables: Sequence[Variable], support: Container[Index] | None = None) -> Tensor:
    """Return the tensor with a positive indeterminate at each state of `support`, or at all, and else 0."""
    return tabulate(variables, lambda i: positive_symbol(letter, i) if support is None or i in support else 0)


def positive_symbol(letter: str, index: Index) -> Entry:
    """Return the positive indeterminate of a tensor at one index."""
    return sympy.Symbol(_name(letter, index), positive=True)


def rising(count: int, letter: str = "d") -> list[Entry]:
    """Every rising sequence of non-negative numbers is an instance of this one, or a limit of instances."""
    return list(itertools.accumulate(positive_symbol(letter, (k,)) for k in range(count)))


def binary(names: Iterable[str]) -> list[Variable]:
    """Return a variable of two states for each name."""
    return [Variable(name) for name in names]


def real_network(graph: Hypergraph) -> list[Tensor]:
    """Return the network of real indeterminates on a hypergraph of binary nodes."""
    return [real(f"t{key}", binary(scope)) for key, scope in graph.edges.items()]


def with_independent_pairs(variables: Sequence[Variable], pairs: Sequence[tuple[int, int]]) -> Tensor:
    """Return a tensor whose instances include each positive one with these pairs independent given the rest.

    No factorization is assumed. Independence makes a 2 x 2 minor vanish, which fixes an entry at which both
    variables have left their first state by three entries nearer to it. All other entries are free.
    """

    @cache
    def entry(index: Index) -> Entry:
        def reset(*axes: int) -> Entry:
            return entry(tuple(0 if axis in axes else state for axis, state in enumerate(index)))

        for a, b in pairs:
            if index[a] and index[b]:
                return reset(a) * reset(b) / reset(a, b)
        return positive_symbol("p", index)

    return tabulate(variables, entry)


def indices(variables: Sequence[Variable]) -> list[Index]:
    """List the joint states of some variables."""
    return list(itertools.product(*(range(variable.dimension) for variable in variables)))


def _name(letter: str, index: Index) -> str:
    return "_".join([letter, *map(str, index)])

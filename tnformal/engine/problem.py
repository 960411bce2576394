"""A contraction as it is asked: arrays whose axes carry labels."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

Scope: TypeAlias = tuple[int, ...]

States: TypeAlias = Mapping[int, list[int]]
"""For some labels, the only states that count."""


class Problem(NamedTuple):
    """Multiply `arrays`, whose axes have the labels `scopes`, and sum over every label but `output`."""

    arrays: Sequence[Array]
    scopes: Sequence[Scope]
    dims: Sequence[int]
    output: Scope = ()
    states: States = MappingProxyType({})

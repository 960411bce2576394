"""A computation on numpy's arrays that knows its own gradient."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from tnformal.engine import Array

Arrays: TypeAlias = Mapping[Any, Any]


PullBack: TypeAlias = Callable[[Sequence[Array]], Arrays]
"""From a cotangent for each output to the gradients by the inputs that were wanted."""


class Operation(NamedTuple):
    """`run` takes the inputs and the names whose gradients are wanted. Its outputs have these `shapes`."""

    run: Callable[[Arrays, Collection[Any]], tuple[Sequence[Array], PullBack]]
    shapes: Sequence[tuple[int, ...]]
    by_rows: Collection[Any] = ()
    """The inputs of which a row changes only that row of the one output."""

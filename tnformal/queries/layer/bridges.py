"""Applying an operation in the library that its inputs come from.

Neither library is imported here: one whose arrays are passed in is loaded already.
"""

import sys
from collections.abc import Sequence
from typing import Any

from tnformal.errors import InputError
from tnformal.queries.layer.for_jax import in_jax
from tnformal.queries.layer.for_torch import in_torch
from tnformal.queries.layer.operation import Arrays, Operation


def apply(operation: Operation, inputs: Arrays) -> Sequence[Any]:
    """Return the outputs as arrays of the library that the inputs come from."""
    tensors, arrays = (_of_library(inputs, *kind) for kind in (("torch", "Tensor"), ("jax", "Array")))
    if tensors and arrays:
        raise InputError(f"{next(iter(tensors))!r} is PyTorch's and {next(iter(arrays))!r} is JAX's; use one")
    if tensors:
        return in_torch(operation, inputs, tensors)
    return in_jax(operation, inputs, arrays) if arrays else operation.run(inputs, ())[0]


def _of_library(inputs: Arrays, library: str, kind: str) -> dict[Any, Any]:
    if (module := sys.modules.get(library)) is None:
        return {}
    return {name: value for name, value in inputs.items() if isinstance(value, getattr(module, kind))}

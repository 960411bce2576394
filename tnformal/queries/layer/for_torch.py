"""An operation as one of PyTorch, with its autograd."""

import sys
from collections.abc import Sequence
from contextvars import copy_context
from functools import cache, reduce
from typing import Any

import numpy as np

from tnformal.queries.layer.operation import Arrays, Operation


def in_torch(operation: Operation, inputs: Arrays, tensors: Arrays) -> Sequence[Any]:
    """Apply the operation to `inputs`, of which `tensors` are PyTorch's."""
    recording = sys.modules["torch"].is_grad_enabled()
    wanted = [name for name, tensor in tensors.items() if recording and tensor.requires_grad]
    return tuple(_torch_function().apply(operation, inputs, list(tensors), wanted, *tensors.values()))


@cache
def _torch_function() -> Any:
    torch = sys.modules["torch"]

    def to_numpy(tensor: Any) -> Any:
        return (tensor.double() if tensor.dtype is torch.bfloat16 else tensor).numpy(force=True)

    def forward(
        context: Any, operation: Operation, inputs: Arrays, names: list[Any], wanted: list[Any], *tensors: Any
    ) -> Any:
        context.save_for_backward(*tensors)
        # Copies, as PyTorch notices only changes to its own arrays before the backward pass.
        others = {name: value.copy() for name, value in inputs.items() if isinstance(value, np.ndarray)}
        given = {**inputs, **others, **dict(zip(names, map(to_numpy, tensors), strict=True))}
        outputs, pull_back = operation.run(given, wanted)
        context.call = pull_back, names, copy_context()
        types = {tensor.dtype for tensor in tensors if tensor.is_floating_point()}
        dtype = reduce(torch.promote_types, types or [torch.get_default_dtype()])
        return tuple([torch.from_numpy(output).to(tensors[0].device, dtype) for output in outputs])

    def backward(context: Any, *cotangents: Any) -> Any:
        pull_back, names, resources = context.call
        pairs = zip(names, context.saved_tensors, strict=True)
        found = resources.run(pull_back, list(map(to_numpy, cotangents)))
        return *[None] * 4, *[
            torch.from_numpy(found[name]).to(t) if name in found else None for name, t in pairs
        ]

    once = torch.autograd.function.once_differentiable
    return type(
        "Layer",
        (torch.autograd.Function,),
        {"forward": staticmethod(forward), "backward": staticmethod(once(backward))},
    )

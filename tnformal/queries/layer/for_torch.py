"""An operation as one of PyTorch, with its autograd."""

import sys
from collections.abc import Sequence
from contextvars import copy_context
from functools import cache, reduce
from typing import Any

import numpy as np

from tnformal.queries.layer.operation import Arrays, Operation, no_second_derivatives


def in_torch(operation: Operation, inputs: Arrays, tensors: Arrays) -> Sequence[Any]:
    """Apply the operation to `inputs`, of which `tensors` are PyTorch's."""
    recording = sys.modules["torch"].is_grad_enabled()
    wanted = [name for name, tensor in tensors.items() if recording and tensor.requires_grad]
    apply = _hidden_from_compiler() if "torch._dynamo" in sys.modules else _torch_function().apply
    return tuple(apply(operation, inputs, list(tensors), wanted, *tensors.values()))


@cache
def _hidden_from_compiler() -> Any:
    """`torch.compile` would trace the engine's numpy. This loads the compiler, which takes seconds."""
    return sys.modules["torch"].compiler.disable(_torch_function().apply)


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
        tensors = dict(zip(names, context.saved_tensors, strict=True))
        arrays = resources.run(pull_back, list(map(to_numpy, cotangents)))
        if torch.is_grad_enabled():  # without a node that refuses, a second derivative would pass for 0
            refusing = Operation(lambda *_: (list(arrays.values()), no_second_derivatives), ())
            sources = dict(enumerate([*tensors.values(), *cotangents]))
            found = dict(zip(arrays, in_torch(refusing, {}, sources), strict=True))
        else:
            found = {name: torch.from_numpy(array) for name, array in arrays.items()}
        return *[None] * 4, *[
            found[name].to(tensor).nan_to_num(torch.nan) if name in found else None
            for name, tensor in tensors.items()
        ]

    return type(
        "Layer",
        (torch.autograd.Function,),
        {"forward": staticmethod(forward), "backward": staticmethod(backward)},
    )

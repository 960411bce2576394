"""An operation as one of JAX, with a custom reverse rule."""

import math
import sys
from collections.abc import Callable, Sequence
from contextvars import copy_context
from itertools import accumulate
from typing import Any

import numpy as np

from tnformal.engine import Array
from tnformal.queries.layer.operation import Arrays, Operation


def in_jax(operation: Operation, inputs: Arrays, arrays: Arrays) -> Sequence[Any]:
    """Apply the operation to `inputs`, of which `arrays` are JAX's."""
    jax = sys.modules["jax"]
    jnp, names = jax.numpy, [name for name, array in arrays.items() if _is_float(array)]
    dtype = jnp.result_type(*[arrays[name] for name in names] or [float])
    others = {name: value for name, value in inputs.items() if name not in arrays}
    shapes = [arrays[name].shape for name in names]
    by_rows = all(name in operation.by_rows and arrays[name].ndim == 2 for name in names)

    def run(given: Sequence[Array], cotangents: Sequence[Array] = ()) -> list[Array]:
        """Return the outputs and, for cotangents, the gradients too."""
        outputs, pull_back = operation.run(
            others | dict(zip(arrays, given, strict=True)), cotangents and names
        )
        found = pull_back([part.astype(np.float64) for part in cotangents]) if cotangents else {}
        return [
            *outputs,
            *(
                found.get(name, np.zeros(shape))
                for name, shape in zip(names, shapes, strict=True)
                if cotangents
            ),
        ]

    def outputs_of(*values: Any) -> Any:
        return _on_host(run, values, operation.shapes, dtype)

    def with_gradients(values: Sequence[Any], cotangents: Sequence[Any]) -> tuple[Any, Any]:
        count, wanted = len(values), [*operation.shapes, *shapes]
        found = _on_host(lambda both: run(both[:count], both[count:]), [*values, *cotangents], wanted, dtype)
        return found[: len(operation.shapes)], found[len(operation.shapes) :]

    def forward(*values: Any) -> tuple[Any, Any]:
        if by_rows:  # the weights of the rows can wait, which spares a second trip to the host
            return with_gradients(values, [jnp.ones(operation.shapes[0], dtype)])
        return outputs_of(*values), values

    def backward(kept: Sequence[Any], cotangents: Sequence[Any]) -> tuple[Any, ...]:
        if by_rows:
            weights = cotangents[0][:, None]
            found = [jnp.where((part == 0) | (weights == 0), 0, part * weights) for part in kept]
        else:
            found = with_gradients(kept, cotangents)[1]
        gradients = {
            name: jnp.nan_to_num(part.astype(dtypes[name]), nan=jnp.nan)
            for name, part in zip(names, found, strict=True)
        }
        return tuple(map(gradients.get, dtypes))

    dtypes = {name: array.dtype for name, array in arrays.items()}
    function = jax.custom_vjp(outputs_of)
    function.defvjp(forward, backward)
    return function(*arrays.values())  # type: ignore[no-any-return]


def _on_host(
    function: Callable[[list[Array]], Sequence[Array]],
    values: Sequence[Any],
    shapes: Sequence[tuple[int, ...]],
    dtype: Any,
) -> list[Any]:
    """Call numpy code: under `jit` by a callback, else plainly, so errors keep their types."""
    jax, resources = sys.modules["jax"], copy_context()

    def call(arrays: list[Array]) -> list[Array]:
        with np.errstate(over="ignore"):
            return [np.asarray(array, dtype) for array in resources.copy().run(function, arrays)]

    if not any(isinstance(value, jax.core.Tracer) for value in values):
        return list(map(jax.numpy.asarray, call(list(map(np.asarray, values)))))
    # A callback pays for each array that it is passed, so those of one type travel as one.
    kinds = {
        value.dtype: [k for k, other in enumerate(values) if other.dtype == value.dtype] for value in values
    }
    given = [value.shape for value in values]

    def callback(*packs: Any) -> Array:
        arrays: dict[int, Array] = {}
        for pack, members in zip(packs, kinds.values(), strict=True):
            arrays.update(zip(members, _unpacked(np.asarray(pack), [given[k] for k in members]), strict=True))
        return np.concatenate(call([arrays[k] for k in range(len(given))]), axis=None)

    packs = [jax.numpy.concatenate([values[k].ravel() for k in members]) for members in kinds.values()]
    result = jax.ShapeDtypeStruct((sum(map(math.prod, shapes)),), dtype)
    return _unpacked(jax.pure_callback(callback, result, *packs, vmap_method="sequential"), shapes)


def _unpacked(flat: Any, shapes: Sequence[tuple[int, ...]]) -> list[Any]:
    ends = accumulate(map(math.prod, shapes))
    return [
        flat[end - math.prod(shape) : end].reshape(shape) for end, shape in zip(ends, shapes, strict=True)
    ]


def _is_float(array: Any) -> bool:
    jnp = sys.modules["jax"].numpy
    return bool(jnp.issubdtype(array.dtype, jnp.floating))

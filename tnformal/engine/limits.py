"""What a contraction may use: memory, work, and other processes."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from tnformal.engine.free_memory import free_memory
from tnformal.engine.problem import Array
from tnformal.errors import InputError, LimitError

if TYPE_CHECKING:
    from concurrent.futures import Executor

ENTRY_BYTES = 8
DEFAULT_MAX_COST = 1e11
_MAX_AXES = 64  # of a numpy array
_ALWAYS_AVAILABLE = 2**26  # bytes; below this the system is not asked
_LEAST_FREE = 2**24  # bytes; a system that reports less can still swap or reclaim this much


class Resources(NamedTuple):
    """The settings of `resources`."""

    memory: int | None = None
    max_cost: float = DEFAULT_MAX_COST
    executor: Executor | None = None
    progress: Callable[[float], None] | None = None


_DEFAULTS = Resources()
CURRENT: ContextVar[Resources] = ContextVar("resources", default=_DEFAULTS)


@contextmanager
def resources(
    *,
    memory: int | str | None = None,
    max_cost: float | None = None,
    executor: Executor | None = None,
    progress: Callable[[float], None] | None = None,
) -> Iterator[None]:
    """Set what each contraction within the `with` block may use. What is not given stays as it was.

    Parameters
    ----------
    memory
        Bytes, or text such as "2GB" or "512MiB". A contraction that needs more is cut into slices that each
        fit. The default is half of what the machine, the process's cgroups and `ulimit` leave free.
    max_cost
        The number of multiplications past which a contraction raises `LimitError`. The default is 1e11.
    executor
        Runs the slices. Each slice that it runs at one time takes up to `memory`.
    progress
        Called with the share that is done, from 0 to 1, while a long contraction runs.

    Examples
    --------
    >>> import tnformal as tn
    >>> with tn.resources(memory="1MB"):
    ...     tn.contract([tn.Tensor([1, 2], ["A"])]).item()
    3
    """
    if max_cost is not None and not (isinstance(max_cost, int | float) and max_cost > 0):
        raise InputError(f"the cost limit must be a positive number, not {max_cost!r}")
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"the executor must be a concurrent.futures.Executor, not {executor!r}")
    old = CURRENT.get()
    limit = old.memory if memory is None else parse_bytes(memory)
    token = CURRENT.set(
        Resources(limit, max_cost or old.max_cost, executor or old.executor, progress or old.progress)
    )
    try:
        yield
    finally:
        CURRENT.reset(token)


def parse_bytes(size: int | str) -> int:
    """Read a size in bytes. GB counts in thousands, and GiB in 1024s.

    >>> parse_bytes("1.5 kB"), parse_bytes("2MiB"), parse_bytes(64)
    (1500, 2097152, 64)
    """
    match = re.fullmatch(
        r"(\d{1,30}\.?\d*(?:e\+?\d\d?)?|\.\d+) *(?:([kmgt])(i)?)?b?", str(size).strip().lower()
    )
    if match:
        power = " kmgt".index(match[2] or " ")
        if (count := int(float(match[1]) * (1024 if match[3] else 1000) ** power)) > 0:
            return count
    raise InputError(f"{size!r} is no amount of memory; write a positive size such as 500MB or 2GB")


def format_bytes(count: float) -> str:
    """Write a size for a message."""
    for unit in "B", "kB", "MB", "GB", "TB":
        if count < 999.5:
            return f"{count:.3g} {unit}"
        count /= 1000
    return f"{count * 1000:.1e} TB"


def memory_limit(wanted: float) -> int:
    """Return the bytes that a contraction may take, or at least `wanted` if that many are plainly free."""
    if (limit := CURRENT.get().memory) is not None:
        return limit
    if wanted <= _ALWAYS_AVAILABLE:
        return _ALWAYS_AVAILABLE
    available = max(free_memory(), _LEAST_FREE)
    # A power of two in eighths, so that small changes in free memory seldom change a plan.
    grain = 1 << (available.bit_length() - 4)
    return available // grain * grain // 2


def require_room(shape: Sequence[int]) -> None:
    """Refuse an array of this shape if it cannot be held."""
    if len(shape) > _MAX_AXES:
        raise LimitError(f"one tensor can have {_MAX_AXES} variables, not {len(shape)}; keep it as a network")
    size = math.prod(shape)
    if size * ENTRY_BYTES > (limit := memory_limit(size * ENTRY_BYTES)):
        raise LimitError(
            f"a table of 2^{math.log2(size):.1f} entries does not fit in {format_bytes(limit)} of memory; "
            "ask for less at once, or allow more memory"
        )


def zeros(shape: Sequence[int]) -> Array:
    """Allocate an integer array, if there is room."""
    require_room(shape)
    return np.zeros(shape, dtype=np.int64)


def too_costly(cost: float, *, estimate: str = "about", sliced_to: int | None = None) -> LimitError:
    """Build the refusal of a contraction that is past the cost limit."""
    amount = f"{cost:.1e}" if cost < 1e300 else "1e+300"
    fitted = f" in {format_bytes(sliced_to)} of memory" if sliced_to else ""
    options = "--memory or --max-cost" if sliced_to else "--max-cost"
    return LimitError(
        f"the contraction needs {estimate} {amount} multiplications{fitted}, and the limit is "
        f"{CURRENT.get().max_cost:.1e}; observe more variables, or raise {options} "
        "(in Python: tnformal.resources)"
    )

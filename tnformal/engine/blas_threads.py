"""When the matrix products of a plan should not be spread over threads.

BLAS threads wait for each other at the end of every product. If another program holds a core, each wait lasts
a time slice of the system, and hundreds of short products take twenty times as long as on one thread.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

from tnformal.engine.planning.plan import Plan

_SHORT = range(2**18, 2**24)  # multiplications: enough for BLAS to use threads, too few to gain much by them
_MANY = 64

_lock = threading.Lock()
_holders: list[None] = []
_limit = ExitStack()


def has_many_short_products(plan: Plan) -> bool:
    """Whether the plan is better run on one thread."""
    if plan.cost < _MANY * _SHORT.start:
        return False
    shapes = ((*step.left_shape, step.right_shape[2]) for step in plan.steps)
    return plan.slices * sum(batch for batch, m, k, n in shapes if m * k * n in _SHORT) > _MANY


@contextmanager
def one_thread() -> Iterator[None]:
    """Hold BLAS to one thread. The setting is the whole process's, so the last block to end restores it."""
    with _lock:
        if not _holders:
            _limit.enter_context(_controller().limit(limits=1, user_api="blas"))
        _holders.append(None)
    try:
        yield
    finally:
        with _lock:
            _holders.pop()
            if not _holders:
                _limit.close()


@cache
def _controller() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()

"""Running slices on a Dask cluster that someone has started."""

import logging
import math
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from textwrap import shorten
from typing import Any

from tnformal.engine import memory_limit, resources
from tnformal.errors import InputError
from tnformal.version import __version__

_TIMEOUT = 5  # seconds, for the scheduler to answer and again for a worker to appear


@contextmanager
def cluster(address: str) -> Iterator[None]:
    """Send slices to the scheduler at `address`, by default small enough for each thread of its workers."""
    try:
        from distributed import Client
        from distributed.comm import resolve_address
    except ImportError:
        raise InputError("--scheduler needs Dask; in a clone of tnformal: pip install '.[dask]'") from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("--scheduler needs an address, such as tcp://HOST:8786")
    with ExitStack() as stack:
        stack.enter_context(_quiet())
        try:
            resolve_address(address)  # a client with a malformed address hangs when it closes
            client = stack.enter_context(Client(address, timeout=_TIMEOUT, set_as_default=False))
        except Exception as error:  # Dask has no one type for a bad address
            raise InputError(f"cannot reach a Dask scheduler at {address}: {_cause(error)}") from None
        shares = _memory_of_threads(client, address)
        memory = min([memory_limit(math.inf), *(share // 2 for share in shares if share)])
        with resources(memory=memory, executor=client.get_executor(pure=False)):
            yield


def _memory_of_threads(client: Any, address: str) -> list[int]:
    """Check that there are workers with this very package, and return the bytes a thread has on each."""
    try:
        client.wait_for_workers(1, timeout=_TIMEOUT)
    except TimeoutError:
        raise InputError(f"the Dask scheduler at {address} has no workers") from None
    try:
        workers = client.run(_describe).values()
    except Exception as error:
        raise InputError(f"the workers at {address} cannot run tnformal: {_cause(error)}") from None
    if others := sorted({version for version, _ in workers} - {__version__}):
        raise InputError(f"a worker at {address} has tnformal {others[0]}; install {__version__} there")
    return [share for _, share in workers]


def _describe(dask_worker: Any) -> tuple[str, int]:
    return __version__, (dask_worker.memory_manager.memory_limit or 0) // dask_worker.state.nthreads


def _cause(error: Exception) -> str:
    return shorten(str(error) or type(error).__name__, 200)


@contextmanager
def _quiet() -> Iterator[None]:
    """Keep Dask's tracebacks and advice off standard error, where an error is one line."""
    disabled = logging.root.manager.disable
    logging.disable()
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="distributed")
            yield
    finally:
        logging.disable(disabled)

"""Ending a run on time. The work reports its progress, and a report past the deadline raises."""

import atexit
import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from contextvars import ContextVar, copy_context
from numbers import Real
from typing import TypeVar

from tnformal.engine import CURRENT, resources
from tnformal.errors import InputError

_Result = TypeVar("_Result")

_TIMED: ContextVar[bool] = ContextVar("timed", default=False)
_THREAD_NAME = "tnformal-punctually"


class _OutOfTimeError(Exception):
    pass


def end_after(seconds: float | None) -> float | None:
    """Return the `time.monotonic` at which these seconds are up. With None, no clock is read."""
    if seconds is None:
        return None
    if isinstance(seconds, bool) or not isinstance(seconds, Real) or not seconds > 0:
        raise InputError(f"the seconds must be a positive number, not {seconds!r}")
    return time.monotonic() + min(seconds, 1e9)


def seconds_until(end: float | None) -> float | None:
    """Return what is left of the time, as a number that `end_after` takes."""
    return None if end is None else max(end - time.monotonic(), 1e-9)


@contextmanager
def deadline(end: float | None) -> Iterator[None]:
    """Leave the `with` block at the first report past a `time.monotonic`. With None, no clock is read."""
    if end is None:
        yield
        return
    start, stop, show = time.monotonic(), end, CURRENT.get().progress

    def watch(_: float) -> None:
        if (now := time.monotonic()) >= stop:
            raise _OutOfTimeError
        if show is not None:
            show((now - start) / (end - start))

    token = _TIMED.set(True)
    try:
        with resources(progress=watch), suppress(_OutOfTimeError):
            yield
    finally:
        stop = -math.inf  # ends a thread of `punctually` that is still at work
        _TIMED.reset(token)


def report(share: float = 1.0) -> None:
    """Say which share of the present pass is done."""
    if (progress := CURRENT.get().progress) is not None:
        progress(share)


def punctually(work: Callable[[], _Result], *, awaited_at_exit: bool = False) -> _Result:
    """Do work that may not report for seconds, such as planning. Under a deadline, another thread does it.

    Work that is overdue runs on unheeded. HiGHS aborts the process if it returns while Python shuts down, so
    it has to be `awaited_at_exit`.
    """
    if not _TIMED.get():
        return work()
    outcome: Future[_Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(error)

    report()
    thread = threading.Thread(target=copy_context().run, args=(run,), name=_THREAD_NAME, daemon=True)
    thread.start()
    try:
        while thread.is_alive():
            report()
            thread.join(timeout=0.02)
    except _OutOfTimeError:
        if awaited_at_exit:
            atexit.register(thread.join)
        raise
    return outcome.result()


def has_overdue_work() -> bool:
    """Whether a thread of `punctually` is still running."""
    return any(thread.name == _THREAD_NAME for thread in threading.enumerate())

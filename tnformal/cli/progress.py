"""A line on standard error that moves while a long command works, and is gone when it ends."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_DELAY = 0.5  # seconds; a shorter run draws nothing and does not import rich
_FRAME = 0.1


@contextmanager
def progress_on_terminal() -> Iterator[Callable[[float], None] | None]:
    """Yield the function that takes the share done, or None if standard error is no terminal."""
    if not (sys.stderr and sys.stderr.isatty()) or os.environ.get("TERM") == "dumb":
        yield None
        return
    line = _Line()
    line.start()
    try:
        yield line.report
    finally:
        line.finished.set()
        line.join()


class _Line(threading.Thread):
    """It has its own thread, so that it also moves during parsing and planning, which report nothing."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.share = 1.0
        self.finished = threading.Event()

    def report(self, share: float) -> None:
        self.share = share

    def run(self) -> None:
        start = time.monotonic()
        if self.finished.wait(_DELAY):
            return
        # An import gives way at each file it touches. At the usual interval, this one would take seconds.
        interval = sys.getswitchinterval()
        sys.setswitchinterval(interval / 100)
        try:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TaskProgressColumn
        finally:
            sys.setswitchinterval(interval)

        with Progress(
            "{task.description}",
            BarColumn(),
            TaskProgressColumn(),
            "{task.fields[seconds]:.1f} s",
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        ) as display:
            waiting = display.add_task("working", total=None, visible=False, seconds=0)
            running = display.add_task("computing", total=1, visible=False, seconds=0)
            while not self.finished.is_set():
                share, seconds = self.share, time.monotonic() - start
                display.update(waiting, visible=share >= 1, seconds=seconds)
                display.update(running, visible=share < 1, seconds=seconds, completed=share, refresh=True)
                self.finished.wait(_FRAME)

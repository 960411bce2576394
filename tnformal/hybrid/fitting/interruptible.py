"""Python hears Ctrl-C only between calls, so a long call of LAPACK or HiGHS is left to another thread."""

from collections.abc import Callable
from concurrent.futures import Future
from threading import Thread
from typing import Any, TypeVar

_Result = TypeVar("_Result")


def interruptibly(function: Callable[..., _Result], *arguments: Any, **options: Any) -> _Result:
    """Call a function without side effects. If the wait is interrupted, the call runs out unheeded."""
    outcome: Future[_Result] = Future()

    def work() -> None:
        try:
            outcome.set_result(function(*arguments, **options))
        except Exception as error:
            outcome.set_exception(error)

    thread = Thread(target=work, daemon=True)  # an executor's thread would be waited for at exit
    thread.start()
    while thread.is_alive():
        thread.join(timeout=0.1)  # on Windows, no signal ends a wait
    return outcome.result()

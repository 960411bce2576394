"""Pausing Python's cycle collector while a large network is planned and run."""

import gc

_MANY_ARRAYS = 100


class GcPause:
    """A query makes many small objects and no cycles; scanning them would take a third of its time."""

    def __init__(self, arrays: int) -> None:
        self._paused = arrays >= _MANY_ARRAYS and gc.isenabled()

    def __enter__(self) -> None:
        if self._paused:
            gc.disable()

    def __exit__(self, *error: object) -> None:
        if self._paused:
            gc.enable()

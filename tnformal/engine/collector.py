"""Pausing Python's cycle collector while a large network is planned and run."""

import gc
from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

from tnformal.engine.problem import Problem

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_MANY_ARRAYS = 500


def without_collector(
    query: Callable[Concatenate[Problem, Arguments], Result],
) -> Callable[Concatenate[Problem, Arguments], Result]:
    """A query makes many small objects and no cycles; scanning them would take a third of its time."""

    @wraps(query)
    def paused(problem: Problem, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        if len(problem.arrays) < _MANY_ARRAYS or not gc.isenabled():
            return query(problem, *args, **kwargs)
        gc.disable()
        try:
            return query(problem, *args, **kwargs)
        finally:
            gc.enable()

    return paused

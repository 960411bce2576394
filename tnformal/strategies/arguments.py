"""The arguments of strategies. A strategy runs once for each example, so its lists are read beforehand."""

import functools
import inspect
from collections.abc import Callable
from numbers import Integral
from typing import Any, ParamSpec, TypeVar

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from tnformal.errors import InputError
from tnformal.foundations.variable import names_of, variables_of

_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")


def require_range(what: str, low: int, high: int, least: int = 0) -> None:
    """Refuse the bounds `min_<what>` and `max_<what>` of a strategy unless they are whole and in order."""
    if not (isinstance(low, Integral) and isinstance(high, Integral) and least <= low <= high):
        raise InvalidArgument(f"need {least} <= min_{what} <= max_{what}, not {low!r} and {high!r}")


def reads_lists(strategy: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
    """Hand `strategy` its variables and names as tuples, whether they come as a set, a generator or alone."""
    parameters = inspect.signature(strategy).parameters

    def read(name: str, value: Any) -> Any:
        if name not in _READERS or value is parameters[name].default:
            return value
        if isinstance(value, st.SearchStrategy) and (strategy.__name__, name) in _MAY_BE_DRAWN:
            return value
        try:
            return _READERS[name](value)
        except InputError as error:
            raise InvalidArgument(f"{name}: {error}") from None

    @functools.wraps(strategy)
    def reading(*args: Any, **kwargs: Any) -> _Result:
        first = [*map(read, parameters, args), *args[len(parameters) :]]
        return strategy(*first, **{name: read(name, value) for name, value in kwargs.items()})

    return reading


def _names(names: Any) -> tuple[str, ...]:
    """A string is a sequence of one-letter names here, as it is for Hypothesis's own `sampled_from`."""
    return tuple(names) if isinstance(names, str) else names_of(names)


_MAY_BE_DRAWN = {("tensors", "variables")}
_READERS: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(["atoms", "nodes"], _names),
    **dict.fromkeys(["variables", "arguments", "inputs", "outputs"], variables_of),
}

"""The tosses of a coin, which Examples 5, 6, 8, 9 and 11 share."""

from typing import Any

import sympy

import tnformal as tn
from tnformal.errors import InputError
from tnformal.foundations import Statistic

MAX_TOSSES = 12
"""The examples write out all 2^d outcomes."""


def bits(d: int) -> list[tn.Variable]:
    """The outcomes X0, X1, ... of `d` tosses, with 1 for heads."""
    if not isinstance(d, int) or not 1 <= d <= MAX_TOSSES:
        raise InputError(f"the number of tosses d must be an integer from 1 to {MAX_TOSSES}, not {d!r}")
    return [tn.Variable(f"X{k}") for k in range(d)]


def bias(z: Any = None, *, strict: bool = False) -> Any:
    """Check a probability of heads, which if `strict` may not be 0 or 1. None stands for the symbol z."""
    if z is None:
        return sympy.Symbol("z", positive=True)
    z = tn.Tensor(z).item()
    coin = tn.Tensor([1 - z, z], ["X"])
    if not (coin.is_positive if strict else coin.is_nonnegative):
        raise InputError(
            f"the probability of heads z must lie in {'(0, 1)' if strict else '[0, 1]'}, not at {z}"
        )
    return z


def coin_tosses(d: int, z: Any) -> tn.Tensor:
    """The distribution of `d` independent tosses that each show heads with probability `z`."""
    return tn.contract([tn.Tensor([1 - z, z], [bit]) for bit in bits(d)], bits(d))


def head_count(d: int) -> Statistic:
    """The statistic Y that counts the heads among `d` tosses."""
    return Statistic.from_functions({"Y": lambda *outcomes: sum(outcomes)}, bits(d))


def constant_statistic() -> Statistic:
    """The statistic Y that says nothing about one toss."""
    return Statistic.from_functions({"Y": lambda _: 0}, bits(1))

"""Whether a SymPy expression is the rational function 0, decided exactly and without polynomial gcds.

`sympy.cancel` needs a gcd, which takes minutes once each entry of a tensor is a symbol of its own.
"""

import math
from collections import Counter
from functools import cache
from typing import Any, TypeAlias

import sympy

Quotient: TypeAlias = tuple[Any, Counter[Any]]
"""A polynomial, and the factors of its denominator with their multiplicities."""


def vanishes(expression: Any) -> bool | None:
    """Whether `expression` is 0 for all values of its symbols; None unless it is a rational function over ℚ.

    >>> x, y = sympy.symbols("x y")
    >>> vanishes(x / (x + y) + y / (x + y) - 1), vanishes(x / y), vanishes(sympy.exp(x))
    (True, False, None)
    """
    symbols = _symbols(expression)
    return None if symbols is None else _vanishes(expression, symbols)


def _symbols(expression: Any) -> list[Any] | None:
    seen, waiting = {}, [expression]
    while waiting:
        part = waiting.pop()
        if part not in seen:
            seen[part] = part.is_Symbol and part.is_commutative
            if part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer):
                waiting += part.args
            elif not seen[part] and not part.is_Rational:
                return None
    return [part for part, is_symbol in seen.items() if is_symbol]


def _vanishes(expression: Any, symbols: list[Any]) -> bool:
    if expression.is_Mul:
        return any(_vanishes(factor, symbols) for factor in expression.args)
    if expression.is_Pow:
        return expression.exp.p > 0 and _vanishes(expression.base, symbols)
    if not expression.is_Add:
        return bool(expression == 0)
    ring = _ring(len(symbols))
    known = {symbol: (x, Counter[Any]()) for symbol, x in zip(symbols, ring.gens, strict=True)}
    return not _quotient(expression, ring, known)[0]


@cache
def _ring(size: int) -> Any:
    return sympy.ring(f"x:{size}", sympy.ZZ)[0]


def _quotient(expression: Any, ring: Any, known: dict[Any, Quotient]) -> Quotient:
    if expression in known:
        return known[expression]
    below: Counter[Any] = Counter()
    if expression.is_Rational:
        top = ring(expression.p)
        below.update([] if expression.q == 1 else [ring(expression.q)])
    elif expression.is_Pow:
        top, below = _quotient(expression.base, ring, known)
        if expression.exp.p < 0:
            top, below = _times(ring.one, below), Counter([top.copy()])  # a copy has no stale hash
        power = abs(expression.exp.p)
        top, below = top**power, Counter({factor: count * power for factor, count in below.items()})
    else:
        parts = [_quotient(part, ring, known) for part in expression.args]
        for _, factors in parts:
            below = below + factors if expression.is_Mul else below | factors
        if expression.is_Mul:
            top = math.prod(part for part, _ in parts)
        else:
            top = sum(_times(part, below - factors) for part, factors in parts)
    known[expression] = top, below
    return top, below


def _times(polynomial: Any, factors: Counter[Any]) -> Any:
    return math.prod(factors.elements(), start=polynomial)

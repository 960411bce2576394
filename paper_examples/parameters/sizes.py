"""How large a run may be when a command line sets its parameters. `run` itself takes more.

The examples write tensors out in full to compare them, so their work grows much faster than the library's.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from paper_examples.parameters.values import written
from tnformal.errors import LimitError
from tnformal.logical import all_of

_MAX_AXES = 24


class Size(NamedTuple):
    """A measure of the work, in the terms of the parameters."""

    name: str
    amount: int
    limit: int


def require_feasible(example: int, values: Mapping[str, Any]) -> None:
    """Refuse the values if the example of this number would take more than minutes or a gigabyte."""
    for size in _sizes(example, **values):
        if size.amount > size.limit:
            amount = f"{size.amount:,}" if size.amount < 10**15 else "more than 10^15"
            raise LimitError(f"{size.name} is {amount}, past the limit of {size.limit:,}")


def _sizes(example: int, **given: Any) -> Iterator[Size]:
    """Yield lazily: an exponent is bounded before its power is taken."""
    match example, given:
        case 1, {"order": order, "dimension": dimension}:
            yield Size("order", order, _MAX_AXES)
            yield Size("dimension", dimension, 10**4)
            yield Size("dimension^order", dimension**order, 10**7)
        case 2, {"dimensions": dimensions, "rank": rank}:
            yield from _symbolic("dimensions and rank", [*dimensions, rank])
        case 3, {"dimensions": dimensions, "ranks": ranks}:
            yield from _symbolic("dimensions and ranks", [*dimensions, *ranks])
        case 4, {"left": left, "right": right}:
            yield from _symbolic("left and right", [*left, *right])
        case 9, {"d": d, "biases": biases}:
            yield Size("d", d, 12)
            yield Size("the number of biases", len(biases), 100)
            yield Size("2^d times the number of biases", 2**d * len(biases), 2**14)
            if any(hasattr(bias, "free_symbols") for bias in biases):
                yield Size("with a symbol, the number of biases", len(biases), 6)
                yield Size("with a symbol, 2^d times the number of biases", 2**d * len(biases), 2**8)
        case 10, {"dimensions": dimensions}:
            yield Size("the number of dimensions", len(dimensions), _MAX_AXES // 2)
        case 12, {"dimensions": dimensions}:
            yield Size("the product of the dimensions", _product(dimensions.values()), 10**6)
        case 13, {"base": base, "digits": digits}:
            yield from _adder(base, "digits", digits, 200)
            yield Size("digits^2 times base^3", digits**2 * base**3, 10**9)
        case 14, {"base": base, "digits": digits, "long_digits": long_digits}:
            yield from _adder(base, "digits", digits, 200)
            yield Size("digits times base^3", digits * base**3, 2 * 10**6)
            yield from _adder(base, "long_digits", long_digits, 20_000)
        case 17, {"arity": arity}:
            yield Size("arity", arity, 14)
        case 19 | 22, {"n": n}:
            yield Size("n", n, 3)
        case 21, {"n": n}:
            yield Size("n", n, 5)
        case 24, {"frequencies": frequencies}:  # the likelihood is summed in floats
            yield Size("the sum of the frequencies", sum(frequencies), 10**12)
        case _, {"formula": formula} | {"parts": formula}:
            yield Size("the length of the formula", len(written(formula)), 1000)
            yield Size("the number of atoms", len(all_of(formula).atoms), 12 if example == 16 else 14)


def _symbolic(names: str, lengths: list[int]) -> Iterator[Size]:
    yield Size(f"the count of numbers in {names}", len(lengths), _MAX_AXES)
    yield Size(f"the product of {names}", _product(lengths), 20_000)


def _adder(base: int, name: str, digits: int, most: int) -> Iterator[Size]:
    yield Size("base", base, 64)
    yield Size(name, digits, most)
    yield Size(f"{name} times base^3", digits * base**3, 4 * 10**7)


def _product(lengths: Iterable[int]) -> int:
    """A length of 0, which the example refuses in its turn, must not hide a huge one."""
    return math.prod(max(length, 1) for length in lengths)

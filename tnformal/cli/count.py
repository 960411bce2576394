"""Count the models of a CNF or of hard rules, or add up the weights of any model's states."""

from argparse import ArgumentParser, Namespace
from fractions import Fraction

from tnformal.cli.evidence import add_model_arguments, observed_model
from tnformal.cli.limits import add_limit_arguments, limits
from tnformal.cli.result import Result
from tnformal.engine import Entry
from tnformal.numerals import decimal_text

_FLOAT_DIGITS = 15


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser)
    add_limit_arguments(parser)


def run(arguments: Namespace) -> Result:
    with limits(arguments):
        count = _written(observed_model(arguments, allow_conflict=True).partition())
    return Result({"count": count}, [count])


def _written(count: Entry) -> str:
    """Write every digit of an exact number, unless they recur, and of a float those that it holds.

    >>> _written(Fraction(1, 64)), _written(0.1 + 0.2), len(_written(10**5000))
    ('0.015625', '0.3', 5001)
    """
    if isinstance(count, float):
        return f"{count:.{_FLOAT_DIGITS}g}"
    if isinstance(count, int | Fraction):
        return decimal_text(count)
    import mpmath

    return str(mpmath.nstr(count, _FLOAT_DIGITS))

"""`infer --bounds`: bounds on Z, and on the probabilities of formulas."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Any

from tnformal.cli.evidence import observed_model
from tnformal.cli.limits import limits
from tnformal.cli.result import Result
from tnformal.errors import InputError, LimitError
from tnformal.logical import Formula
from tnformal.queries import bounds
from tnformal.queries.bounding.clock import end_after, seconds_until


def add_bound_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("bounds")
    group.add_argument(
        "--bounds",
        action="store_true",
        help="at any width, give bounds that hold on Z and on each --query, or with --task map on the best "
        "state's weight; Ctrl-C prints the best so far",
    )
    group.add_argument(
        "--seconds", type=_seconds, metavar="S", help="tighten the bounds for at most this long"
    )


def check_bound_options(arguments: Namespace) -> None:
    if not arguments.bounds:
        if arguments.seconds is not None:
            raise InputError("--seconds says how long to tighten bounds; add --bounds")
    elif reason := _why_no_bounds(arguments):
        raise InputError(reason)


@contextmanager
def offering_bounds(arguments: Namespace) -> Iterator[None]:
    """Let a refusal that names the limits name the other way out too, if these options go with it."""
    try:
        yield
    except LimitError as error:
        if "tnformal.resources" in str(error) and _why_no_bounds(arguments) is None:
            error.args = (f"{error}; or ask for --bounds",)
        raise


def _why_no_bounds(arguments: Namespace) -> str | None:
    if arguments.task == "mmap":
        return "--task mmap has no --bounds"
    if arguments.task == "map":
        if arguments.plan or arguments.joint or arguments.query:
            return "--task map --bounds goes with neither --plan, --joint nor --query"
    elif arguments.plan or arguments.joint or arguments.output is not None:
        return "--bounds goes with neither --plan, --joint nor --output"
    return None


def bound_sums(arguments: Namespace, queries: Sequence[Formula]) -> Result:
    end = end_after(arguments.seconds)  # reading the model is part of the run
    with limits(arguments):
        model = observed_model(arguments, floats=True, allow_conflict=True)
        found = bounds(model, *queries, seconds=seconds_until(end))
    lower, upper = (None if log == -math.inf else log / math.log(10) for log in (found.lower, found.upper))
    data: dict[str, Any] = {"log10_z_lower": lower, "log10_z_upper": upper}
    ranges = [{"probability_lower": low, "probability_upper": high} for low, high in found.probabilities]
    if ranges:
        data["queries"] = [
            {"formula": text, **ends} for text, ends in zip(arguments.query, ranges, strict=True)
        ]
    if len(ranges) == 1:
        data |= ranges[0]
    return Result(data, _lines(data))


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return float(text)
    raise ArgumentTypeError(f"{text!r} is no number of seconds; write a positive one such as 30")


def _lines(data: Mapping[str, Any]) -> Iterator[str]:
    lower, upper = data["log10_z_lower"], data["log10_z_upper"]
    yield "Z = 0" if upper is None else _between("log10 Z", lower, upper)
    if lower is None and upper is not None:
        yield "No state of positive weight was found, so Z may be 0."
    for query in data.get("queries", []):
        yield _between(
            f"P({query['formula'].strip()})", query["probability_lower"], query["probability_upper"]
        )


def _between(name: str, lower: float | None, upper: float) -> str:
    """Write an exact value, or bounds that are rounded outward."""
    if lower == upper:
        return f"{name} = {upper:.10g}"
    above = f"{name} <= {_rounded(upper, ROUND_CEILING)}"
    return above if lower is None else f"{_rounded(lower, ROUND_FLOOR)} <= {above}"


def _rounded(number: float, direction: str) -> str:
    return f"{Context(prec=10, rounding=direction).create_decimal(number):g}"

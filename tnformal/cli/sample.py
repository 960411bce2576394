"""Draw exact, independent samples from a model, as CSV."""

import itertools
import secrets
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator

import numpy as np

from tnformal.cli.evidence import add_model_arguments, observed_model
from tnformal.cli.limits import add_limit_arguments, limits
from tnformal.cli.output import require_writable
from tnformal.cli.result import Result
from tnformal.engine import Array
from tnformal.errors import InputError, LimitError
from tnformal.formats.output import write_file
from tnformal.formats.tables.csv_writing import categorical_csv, require_csv_name
from tnformal.foundations.variable import State
from tnformal.probabilistic.markov_network import MarkovNetwork
from tnformal.probabilistic.sampling import sample_batches

MAX_HELD_STATES = 5_000_000
"""How many states JSON or a terminal may show. They are held at once, while files and pipes get a stream."""


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser)
    parser.add_argument("-n", type=_whole, default=1, metavar="N", help="the number of rows (default: 1)")
    parser.add_argument("--seed", type=_whole, metavar="S", help="repeats a run (default: a fresh one)")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write the CSV here; gzipped if it ends in .gz"
    )
    add_limit_arguments(parser)


def run(arguments: Namespace) -> Result:
    rows, output = arguments.n, arguments.output
    seed = secrets.randbits(32) if arguments.seed is None else arguments.seed
    held = output is None and (arguments.json or sys.stdout.isatty())
    if output is not None:
        require_csv_name(output)
        require_writable(output, [arguments.model, *arguments.evidence, *arguments.evidence_file])
    with limits(arguments):
        model = observed_model(arguments)
        if not model.variables:
            raise InputError("the model has no variables, so there is nothing to draw")
        if held and rows * len(model.variables) > MAX_HELD_STATES:
            raise LimitError(
                f"JSON and a terminal take {MAX_HELD_STATES:,} states, not {rows:,} rows of "
                f"{len(model.variables):,}; write CSV to a file with -o, or to a pipe"
            )
        batches = sample_batches(model, rows, seed)
        data = {"rows": rows, "seed": seed}
        if output is not None:
            write_file(output, _csv(model, batches))
            return Result({**data, "file": output}, [f"wrote {rows:,} rows to {output} with seed {seed}"])
        if arguments.json:
            return Result({**data, "samples": _columns(model, batches)}, [])
        if held:
            return Result(data, "".join(_csv(model, batches)).split("\n")[:-1])
        # Not through `Result`, whose lines are respelled for a terminal: a pipe gets the bytes of the file.
        sys.stdout.buffer.writelines(piece.encode() for piece in _csv(model, batches))
        return Result(data, [])


def _csv(model: MarkovNetwork, batches: Iterator[Array]) -> Iterator[str]:
    first = next(batches)  # a refusal has to come before the header
    states = [variable.states for variable in model.variables.values()]
    return categorical_csv(list(model.variables), states, itertools.chain([first], batches))


def _columns(model: MarkovNetwork, batches: Iterator[Array]) -> dict[str, list[State]]:
    columns = zip(model.variables.values(), np.hstack(list(batches)).tolist(), strict=True)
    return {variable.name: [variable.states[k] for k in column] for variable, column in columns}


def _whole(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"{text!r} is not a whole number of 0 or more")
    return int(text)

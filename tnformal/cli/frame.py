"""What all commands share: parsing, printing, and turning errors into a line and an exit status."""

import argparse
import os
import sys
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib import import_module
from textwrap import shorten
from typing import Any, NoReturn

from paper_examples.terminal import printable
from tnformal.cli.result import Result, to_json
from tnformal.errors import InputError, LimitError, TnformalError, TnformalWarning
from tnformal.formats.output import descriptor
from tnformal.version import __version__

DONE, CHECK_FAILED, BAD_INPUT, OVER_LIMIT = 0, 1, 2, 3
# These follow sysexits.h, and the shell's 128 plus the number of the signal.
INTERNAL_ERROR, INTERRUPTED, BROKEN_PIPE = 70, 130, 141


def execute(commands: Mapping[str, str], argv: Sequence[str] | None) -> int:
    """Run a command line against `commands`, which maps names to modules, and return the exit status."""
    try:
        status = _run(_parser(commands), argv)
        print(end="", flush=True)  # a closed pipe or a full disk must show here, not at exit
        return status
    except BrokenPipeError:
        _discard_output()
        return BROKEN_PIPE
    except KeyboardInterrupt:
        return _complain("interrupted", INTERRUPTED)
    except LimitError as error:
        return _complain(str(error), OVER_LIMIT)
    except MemoryError:
        return _complain("out of memory", OVER_LIMIT)
    except TnformalError as error:
        return _complain(str(error), BAD_INPUT)
    except OSError as error:
        return _complain(f"{error.filename}: {error.strerror}" if error.filename else str(error), BAD_INPUT)
    except Exception as error:
        if os.environ.get("TNFORMAL_DEBUG"):
            raise
        cause = shorten(f"{type(error).__name__}: {error}", 200)
        return _complain(f"internal error: {cause}\nSet TNFORMAL_DEBUG=1 for a traceback.", INTERNAL_ERROR)


def _run(parser: argparse.ArgumentParser, argv: Sequence[str] | None) -> int:
    try:
        arguments = parser.parse_args(argv)
    except SystemExit:  # after --help or --version
        return DONE
    if arguments.command is None:
        parser.print_help()
        return DONE
    with _gathered_warnings() as doubts:
        result: Result = arguments.run(arguments)
    if arguments.json:
        print(to_json({**result.data, "warnings": doubts}))
    else:
        # Where standard output is the output file, the report must not end up in it.
        stream = sys.stderr if descriptor(str(vars(arguments).get("output"))) == 1 else sys.stdout
        for line in result.lines:
            print(printable(line, stream), file=stream)
    return DONE if result.ok else CHECK_FAILED


@contextmanager
def _gathered_warnings() -> Iterator[list[str]]:
    """List each `TnformalWarning` once, and print them when the block ends: they may explain its error."""
    doubts: list[str] = []
    show_other = warnings.showwarning

    def show(message: Warning | str, *place: Any, **options: Any) -> None:
        if not isinstance(message, TnformalWarning):
            show_other(message, *place, **options)
        elif str(message) not in doubts:
            doubts.append(str(message))

    try:
        with warnings.catch_warnings(action="always", category=TnformalWarning):
            warnings.showwarning = show
            yield doubts
    finally:
        for doubt in doubts:
            print(printable(f"tnformal: warning: {doubt}", sys.stderr), file=sys.stderr)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}\nSee `{self.prog} --help`.")


def _parser(commands: Mapping[str, str]) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="tnformal",
        description="The paper 'A tensor network formalism for neuro-symbolic AI', made executable.",
        epilog="Exit status: 0 done, 1 a check failed, 2 bad input, 3 over a limit.",
        allow_abbrev=False,
    )
    json_help = "print one JSON object instead of text"
    parser.add_argument("--version", action="version", version=f"tnformal {__version__}")
    parser.add_argument("--json", action="store_true", help=json_help)
    subparsers = parser.add_subparsers(dest="command", title="commands", metavar="COMMAND")
    for name, module in commands.items():
        command = import_module(module)
        summary = (command.__doc__ or "").partition("\n")[0]
        subparser = subparsers.add_parser(name, help=summary, description=command.__doc__, allow_abbrev=False)
        command.add_arguments(subparser)
        # Without a default, so that `--json` counts before the command's name as well as after it.
        subparser.add_argument("--json", action="store_true", default=argparse.SUPPRESS, help=json_help)
        subparser.set_defaults(run=command.run)
    return parser


def _complain(message: str, status: int) -> int:
    try:
        print(end="", flush=True)
    except OSError:
        _discard_output()
    print(printable(f"tnformal: {message}", sys.stderr), file=sys.stderr)
    return status


def _discard_output() -> None:
    """Keep Python from failing again when it flushes standard output at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

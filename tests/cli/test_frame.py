import json
import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import sympy

from tnformal import Tensor
from tnformal.cli import COMMANDS, listing
from tnformal.cli.result import Result
from tnformal.errors import LimitError, ParseError, warn
from tnformal.version import __version__

PROGRAM = [sys.executable, "-m", "tnformal"]


@pytest.fixture
def ending_in(tnformal, monkeypatch):
    """Run a command that raises this error or returns this result."""
    monkeypatch.delenv("TNFORMAL_DEBUG", raising=False)

    def run(outcome, *options):
        def command(arguments):
            if isinstance(outcome, BaseException):
                raise outcome
            return outcome

        monkeypatch.setattr(listing, "run", command)
        return tnformal("list", *options)

    return run


@pytest.mark.parametrize("fails", [False, True])
def test_a_warning_is_printed_once_and_listed(tnformal, monkeypatch, fails):
    def command(arguments):
        for _ in range(2):
            warn("a guess\x1b")
        if fails:
            raise ParseError("bad")
        return Result({}, [])

    monkeypatch.setattr(listing, "run", command)
    status, out, err = tnformal("list", "--json")
    assert err.splitlines() == [r"tnformal: warning: a guess\x1b", "tnformal: bad"][: 1 + fails]
    assert (status, out and json.loads(out)) == ((2, "") if fails else (0, {"warnings": ["a guess\x1b"]}))


def test_version(tnformal):
    assert tnformal("--version") == (0, f"tnformal {__version__}\n", "")


@pytest.mark.parametrize("arguments", [[], ["--help"], *([name, "--help"] for name in COMMANDS)])
def test_help(tnformal, arguments):
    status, out, err = tnformal(*arguments)
    assert (status, err) == (0, "")
    assert out.startswith("usage: tnformal")


@pytest.mark.parametrize(
    ("arguments", "culprit"), [(["lsit"], "lsit"), (["show"], "ID"), (["list", "-x"], "-x")]
)
def test_bad_usage_takes_two_lines(tnformal, arguments, culprit):
    status, out, err = tnformal(*arguments)
    assert (status, out, len(err.splitlines())) == (2, "", 2)
    assert culprit in err


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (ParseError("[red]a[/b].uai, line 3"), 2, "[red]a[/b].uai, line 3"),
        (ParseError("\x1b[2J"), 2, r"\x1b[2J"),
        (FileNotFoundError(2, "No such file", "a.uai"), 2, "a.uai: No such file"),
        (LimitError("too wide"), 3, "too wide"),
        (MemoryError(), 3, "out of memory"),
        (KeyboardInterrupt(), 130, "interrupted"),
        (ValueError("a\nb"), 70, "internal error: ValueError: a b\nSet TNFORMAL_DEBUG=1 for a traceback."),
    ],
)
def test_an_error_becomes_a_message_and_a_status(ending_in, error, status, message):
    assert ending_in(error, "--json") == (status, "", f"tnformal: {message}\n")


def test_debugging_shows_an_internal_error(ending_in, monkeypatch):
    monkeypatch.setenv("TNFORMAL_DEBUG", "1")
    with pytest.raises(ZeroDivisionError):
        ending_in(ZeroDivisionError())


def test_a_failed_check_is_printed_and_exits_with_1(ending_in):
    assert ending_in(Result({}, ["no"], ok=False)) == (1, "no\n", "")


def test_json_is_strict_and_loses_no_digit(ending_in):
    data = {
        "tensor": Tensor([Fraction(1, 3), 2], ["A"]),
        "numbers": (np.int64(3), np.True_, 10**30, 0.1 + 0.2, -np.inf, Fraction(4), None),
        (0, 1): {sympy.Symbol("z") ** 2},
    }
    assert json.loads(ending_in(Result(data, []), "--json").out) == {
        "warnings": [],
        "tensor": {"variables": ["A"], "values": ["1/3", 2]},
        "numbers": [3, True, 10**30, 0.1 + 0.2, "-inf", 4, None],
        "(0, 1)": ["z**2"],
    }


def test_json_may_precede_the_command(tnformal):
    assert json.loads(tnformal("--json", "show", "ex1").out)["id"] == "example-1"


@pytest.mark.skipif(os.name == "nt", reason="a closed pipe is another error on Windows")
@pytest.mark.parametrize("arguments", [["cite"], ["list", "--json"]], ids=["buffered", "past the buffer"])
def test_a_closed_pipe_ends_quietly(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as pipe:
        finished = subprocess.run([*PROGRAM, *arguments], stdout=pipe, stderr=subprocess.PIPE)
    assert (finished.returncode, finished.stderr) == (141, b"")


def test_an_ascii_stream_gets_ascii():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    finished = subprocess.run([*PROGRAM, "show", "θ ∧ 雨"], capture_output=True, env=environment)
    assert finished.returncode == 2
    assert rb"unknown id 'theta & \u96e8'" in finished.stderr

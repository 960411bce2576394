import os
import select
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from tests.engine.workers import clique_text
from tnformal import MarkovNetwork
from tnformal.cli import cluster

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, named pipes and pseudo-terminals")
MAIN = (
    "import sys; from tnformal.cli import main; status = main(); print('rich' in sys.modules); exit(status)"
)
ENDLESS = ["--task", "pr", "--memory", "30kB", "--max-cost", "1e18"]


@pytest.fixture
def model(tmp_path):
    (tmp_path / "clique.uai").write_text(clique_text(10))
    return tmp_path / "clique.uai"


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        ("--memory lots", 2, "--memory: 'lots' is no amount of memory"),
        ("--max-cost 0", 2, "--max-cost: '0' is no number"),
        ("--max-cost nan", 2, "--max-cost: 'nan' is no number"),
        ("--max-cost 100", 3, "raise --max-cost"),
        ("--memory 10", 3, "--memory"),
        ("--scheduler nonsense://127.0.0.1:0", 2, "unknown address scheme"),
        ("--scheduler=", 2, "needs an address"),
    ],
)
def test_refusals(tnformal, model, options, status, message):
    finished = tnformal("infer", model, *options.split())
    assert (finished.status, finished.out) == (status, "")
    assert message in finished.err


def test_running_out_of_memory_is_one_line(tnformal, model, monkeypatch):
    monkeypatch.setattr(MarkovNetwork, "posterior", lambda model: bytearray(2**60))
    status, _, err = tnformal("infer", model)
    assert (status, err.count("\n")) == (3, 1)
    assert "--memory" in err


def test_the_scheduler_needs_the_extra(tnformal, model, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, err = tnformal("infer", model, "--scheduler", "tcp://127.0.0.1:0")
    assert status == 2
    assert "pip install '.[dask]'" in err


def test_an_unreachable_scheduler_is_one_line(tnformal, model, monkeypatch):
    monkeypatch.setattr(cluster, "_TIMEOUT", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        status, _, err = tnformal("infer", model, "--scheduler", address)
    assert (status, err.count("\n")) == (2, 1)
    assert f"cannot reach a Dask scheduler at {address}" in err


@pytest.fixture
def start(tmp_path):
    """Start `infer` on a named pipe, so that the test decides how long the reading takes."""
    os.mkfifo(tmp_path / "model")
    processes = []

    def start(stderr, *options):
        process = subprocess.Popen(
            [sys.executable, "-c", MAIN, "infer", tmp_path / "model", "--json", *options],
            stdout=subprocess.PIPE,
            stderr=stderr,
            cwd=Path(__file__).parents[2],
            env={**os.environ, "TERM": "xterm", "FORCE_COLOR": "1"},
        )
        processes.append(process)
        return process, (tmp_path / "model").open("w")

    # A shell's background job ignores Ctrl-C, and its children would inherit that.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield start
    signal.signal(signal.SIGINT, handler)
    for process in processes:
        with process:
            process.kill()


def read_until(terminal, text):
    seen = b""
    while text not in seen:
        assert select.select([terminal], [], [], 60)[0], seen
        seen += os.read(terminal, 4096)
    return seen


@posix
def test_a_terminal_shows_progress_and_ctrl_c_stops_cleanly(start):
    terminal, stderr = os.openpty()
    process, pipe = start(stderr, *ENDLESS)
    with pipe:
        seen = read_until(terminal, b"working")
        pipe.write(clique_text(7, states=24))
    seen += read_until(terminal, b"computing")
    process.send_signal(signal.SIGINT)
    seen += read_until(terminal, b"tnformal: interrupted")
    assert (process.communicate()[0], process.returncode) == (b"True\n", 130)
    assert b"Traceback" not in seen
    assert seen.rindex(b"\x1b[?25h") > seen.rindex(b"\x1b[?25l")  # the cursor is back
    os.close(terminal)
    os.close(stderr)


@posix
def test_a_pipe_shows_no_progress_and_ctrl_c_stops_cleanly(start):
    process, pipe = start(subprocess.PIPE, *ENDLESS)
    with pipe:
        pipe.write(clique_text(7, states=24))
    with pytest.raises(subprocess.TimeoutExpired):
        process.wait(1.5)
    process.send_signal(signal.SIGINT)
    assert (*process.communicate(), process.returncode) == (b"False\n", b"tnformal: interrupted\n", 130)

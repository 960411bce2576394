"""The options and the closing table, tried on a small suite in a pytest of its own."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

SUITE = """
import os
import pytest
from hypothesis import assume, given, strategies as st

@pytest.mark.paper("theorem-1")
@given(st.integers())
def test_true(n):
    assume(n % 3)
    with open("drawn", "a") as file:
        print(n, file=file)
        enough = file.tell() > float(os.environ["BYTES_TO_DRAW"])
    if enough:
        os._exit(0)

@pytest.mark.paper("lemma-1")
@given(st.just(0))
def test_false(n):
    assert n

@pytest.mark.paper("definition-2")
@pytest.mark.parametrize("repeat", range(3))
@given(st.booleans())
def test_small(repeat, bit):
    pass

@pytest.mark.paper("example-1")
@pytest.mark.skip
def test_skipped():
    pass

@pytest.mark.paper("gradient")
@given(st.booleans())
def test_beyond(bit):
    pass

@pytest.mark.paper("thm 2")
def test_misspelt_mark():
    pass
"""


@pytest.fixture
def run(tmp_path):
    """Run the suite, and return the process, the table's rows, and the inputs that `test_true` saw."""
    (tmp_path / "conftest.py").write_text("from tests.conftest import *")
    (tmp_path / "pytest.ini").write_text("[pytest]\nmarkers = paper")
    (tmp_path / "test_suite.py").write_text(SUITE)
    environment = os.environ | {
        "PYTHONPATH": str(Path(__file__).parents[1]),
        "OPENBLAS_NUM_THREADS": "1",
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",  # whatever else is installed would only take time
        "PYTEST_ADDOPTS": "--color=no --assert=plain --tb=line -p xdist.plugin -p _hypothesis_pytestplugin",
    }

    def run(*options, bytes_to_draw="inf"):
        environment["BYTES_TO_DRAW"] = bytes_to_draw
        (tmp_path / "drawn").write_text("")
        command = [sys.executable, "-m", "pytest", *options]
        finished = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        rows = re.findall(r"^([a-z]+-\d+) .* (\d+)  (\w+)$", finished.stdout, re.MULTILINE)
        return finished, rows, (tmp_path / "drawn").read_text().split()

    return run


def test_the_table_follows_the_paper_and_counts_what_ran(run):
    finished, rows, drawn = run()
    assert rows == [
        ("example-1", "0", "skipped"),
        ("definition-2", "6", "passed"),
        ("theorem-1", "100", "passed"),
        ("lemma-1", "1", "FAILED"),
    ]
    assert len(drawn) == 100
    assert "Passed: 2 of 43 statements, 0 of 25 examples." in finished.stdout
    paper, _, beyond = finished.stdout.partition("= beyond the paper =")
    assert "gradient" not in paper
    assert re.search(r"^gradient .* 2  passed\n\nPassed: 1 of \d+ further results", beyond, re.MULTILINE)
    assert "write the mark as paper('theorem-2')" in finished.stdout
    assert run("-n", "2")[1:] == (rows, drawn)


def test_a_thorough_run_on_workers_repeats_from_its_printed_seed(run):
    finished, rows, drawn = run("--paper", "Thm 1", "--thorough", "-n", "1")
    assert (finished.returncode, rows) == (0, [("theorem-1", "2000", "passed")])
    options = re.search(r"To repeat this run: (.*)", finished.stdout)[1].split()
    assert run("--paper", "theorem-1", *options)[2] == drawn
    fresh = run("--paper", "theorem-1", "--thorough", bytes_to_draw="200")[2]
    assert fresh != drawn[: len(fresh)]


def test_a_result_beyond_the_paper_runs_alone(run):
    finished, rows, _ = run("--paper", "gradient")
    assert (finished.returncode, rows) == (0, [])
    assert "1 passed" in finished.stdout
    assert re.findall(r"= ((?:beyond )?the paper) =", finished.stdout) == ["beyond the paper"]


def test_an_unknown_id_is_refused(run):
    finished, _, drawn = run("--paper", "theorem-12")
    assert (finished.returncode, drawn) == (pytest.ExitCode.USAGE_ERROR, [])
    assert "unknown id 'theorem-12'" in finished.stderr

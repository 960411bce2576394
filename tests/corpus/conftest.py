"""Run each test once for every answer of its module's `KIND`."""

import json
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

pytest.register_assert_rewrite("tests.corpus.verdicts")


def pytest_addoption(parser):
    parser.addoption("--data", type=Path, metavar="FOLDER", help="the folder that holds answers.json")


def pytest_configure(config):
    folder = config.getoption("data")
    if folder is None or not (folder / "answers.json").is_file():
        raise pytest.UsageError(f"the corpus needs a folder that holds answers.json; got {folder}")


@cache
def read_answers(folder):
    return json.loads((folder / "answers.json").read_text(encoding="utf-8"))


def pytest_generate_tests(metafunc):
    if "answer" not in metafunc.fixturenames:
        return
    answers = read_answers(metafunc.config.getoption("data"))
    chosen = [answer for answer in answers if answer["kind"] == metafunc.module.KIND]
    metafunc.parametrize("answer", chosen, ids=[answer["file"] for answer in chosen])


@pytest.fixture
def tnformal(pytestconfig):
    """Run a command with `--json` in the data folder, in a process of its own."""

    def run(*arguments, seconds=600):
        return subprocess.run(
            [sys.executable, "-m", "tnformal", *arguments, "--json"],
            cwd=pytestconfig.getoption("data"),
            capture_output=True,
            encoding="utf-8",
            timeout=seconds,
        )

    return run

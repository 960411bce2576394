"""The README's commands work, and its picture is current. Its Python runs as a doctest."""

import re
import shlex
import shutil
from importlib.metadata import version
from pathlib import Path

import pytest

from tnformal.cli import main

ROOT = Path(__file__).parents[1]
README = (ROOT / "README.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"^```sh\n(.*?)^```", README, re.MULTILINE | re.DOTALL)
PICTURE = "docs/_static/accounting.svg"
REDRAW = f"tnformal draw examples/accounting/accounting.rules -o {PICTURE}"


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / PICTURE).parent.mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_shell_examples_run_in_order(clone):
    commands = [shlex.split(part, comments=True) for part in re.split(r"\n|&&", "".join(BLOCKS))]
    # `.ci/run` makes the environment and runs nox; here tnformal is installed already.
    ours = [words for words in commands if words and Path(words[0]).name not in ("python3", "pip", "nox")]
    assert {Path(words[0]).name for words in ours} == {"tnformal"}
    assert [words for words in ours if main(words[1:]) != 0] == []


def test_the_nox_sessions_exist():
    sessions = re.findall(r"^@nox.session.*\ndef (\w+)", (ROOT / "noxfile.py").read_text(), re.MULTILINE)
    assert {"tests"} <= set(re.findall(r"nox -s (\w+)", README)) <= set(sessions)


def test_the_links_lead_to_files():
    links = re.findall(r"\]\((?!https:)([^)#]+)", README)
    assert PICTURE in links
    assert [link for link in links if not (ROOT / link).exists()] == []


def test_the_picture_is_what_the_command_draws(clone):
    if f"matplotlib=={version('matplotlib')}" not in (ROOT / "constraints.txt").read_text().split():
        pytest.skip("another version of matplotlib writes other bytes")
    assert main(REDRAW.split()[1:]) == 0
    drawn, committed = ((folder / PICTURE).read_text(encoding="utf-8") for folder in (clone, ROOT))
    is_current = drawn == committed  # a diff of the two would be slow, and of no use
    assert is_current, f"run: {REDRAW}"

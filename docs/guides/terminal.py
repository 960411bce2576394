"""A guide runs this unseen before its first cell, so that a `!` line that goes wrong fails the build."""

import subprocess
import sysconfig
from pathlib import Path

from IPython import get_ipython

_LOCAL = [Path(__file__).resolve().parents[2], Path.cwd(), sysconfig.get_path("purelib")]
_statuses: list[int] = []


def expect_statuses(*statuses: int) -> None:
    """Require the next commands to end with these exit statuses, in place of 0."""
    _statuses[:] = statuses


def _run_checked(line: str) -> None:
    command = get_ipython().var_expand(line)
    done = subprocess.run(
        command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
    )
    expected = _statuses.pop(0) if _statuses else 0
    if done.returncode != expected:
        raise RuntimeError(f"`{command}` ended with {done.returncode}, not {expected}:\n{done.stdout}")
    if any(f"{folder}/" in done.stdout for folder in _LOCAL):
        raise RuntimeError(f"`{command}` prints a local path:\n{done.stdout}")
    print(done.stdout, end="")


get_ipython().system = _run_checked

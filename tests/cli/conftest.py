from collections import namedtuple

import pytest

from tnformal.cli import main

Finished = namedtuple("Finished", ["status", "out", "err"])


@pytest.fixture
def tnformal(capsys, monkeypatch):
    """Run a command line in this process, at 80 columns."""
    monkeypatch.setenv("COLUMNS", "80")

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Finished(status, *capsys.readouterr())

    return run

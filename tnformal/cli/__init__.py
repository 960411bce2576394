"""The `tnformal` command.

A command is a module here with a docstring (its help), `add_arguments(parser)` and
`run(arguments) -> Result`. It prints nothing and catches nothing: `--json`, errors and exit statuses are
handled once, in `frame`.
"""

import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from tnformal.cli.frame import execute
from tnformal.queries.bounding.clock import has_overdue_work

COMMANDS = {
    "reproduce": "tnformal.cli.reproduce",
    "list": "tnformal.cli.listing",
    "show": "tnformal.cli.show",
    "errata": "tnformal.cli.errata",
    "cite": "tnformal.cli.cite",
    "infer": "tnformal.cli.infer",
    "count": "tnformal.cli.count",
    "fit": "tnformal.cli.fit",
    "learn": "tnformal.cli.learn",
    "score": "tnformal.cli.score",
    "predict": "tnformal.cli.predict",
    "entails": "tnformal.cli.entails",
    "sample": "tnformal.cli.sample",
    "draw": "tnformal.cli.draw",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, by default that of this process, and return its exit status."""
    return execute(COMMANDS, argv)


def run_and_exit() -> NoReturn:
    """Run this process's command line, and end without waiting for work that `--seconds` cut short."""
    status = main()
    if has_overdue_work():
        os._exit(status)  # `main` has flushed its output
    sys.exit(status)

"""The options that set parameters: `--set` everywhere, and one for each name in an example's own program."""

import re
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Sequence
from inspect import getmodule
from pathlib import Path
from typing import Any

from paper_examples.parameters.settings import settings_for


def add_set_option(parser: ArgumentParser, help: str) -> None:
    """Gather the words after each `--set` under `settings`."""
    parser.add_argument(
        "--set", dest="settings", nargs="+", action="extend", default=[], metavar="NAME=VALUE", help=help
    )


def words_of(run: Callable[..., Any], arguments: Sequence[str]) -> list[str]:
    """Turn a program's arguments into words NAME=VALUE. Exit after `--help`, or at an unknown option."""
    parser = ArgumentParser(
        prog=f"python -m paper_examples.{Path(sys.argv[0]).stem}",
        description=getmodule(run).__doc__,
        epilog=run.__doc__,
        allow_abbrev=False,
    )
    add_set_option(parser, "set several of the parameters below")
    defaults = settings_for(run)
    for name in defaults.values:
        parser.add_argument(
            *dict.fromkeys([f"--{name.replace('_', '-')}", f"--{name}"]),
            dest="settings",
            action="append",
            type=f"{name}={{}}".format,
            metavar="VALUE",
            help=f"default: {defaults.text(name)}",
        )
    # argparse takes -1/2 for an option, unless a blank stands in it.
    values = [f" {word}" if re.match(r"-([0-9.]|ln|log)", word) else word for word in arguments]
    return list(parser.parse_args(values).settings)

"""Run the chosen parts, print their tables, and perhaps write them to the docs."""

import sys
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

from tests.benchmarks import PARTS, report
from tests.benchmarks.settings import NoInputError, Settings, WrongAnswerError


def parse_arguments():
    parser = ArgumentParser(prog="nox -s bench --", description=__doc__)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, metavar="DATA_FOLDER", help="holds answers.json and its inputs")
    add("--only", nargs="+", choices=PARTS, default=PARTS, metavar="PART", help=f"of {', '.join(PARTS)}")
    add("--match", default="", metavar="REGEX", help="keep only the inputs with such a name")
    add(
        "--cap",
        type=float,
        default=Settings.cap,
        metavar="SECONDS",
        help="for one run (default: %(default)s)",
    )
    add("--paper-source", type=Path, metavar="FILE", help="the paper's LaTeX, whose Sudoku listing is run")
    add("--write", action="store_true", help=f"replace each part's figures in {report.PAGE.name}")
    arguments = parser.parse_args()
    if arguments.folder and not (arguments.folder / "answers.json").is_file():
        parser.error(f"{arguments.folder} holds no answers.json")
    if arguments.paper_source and not arguments.paper_source.is_file():
        parser.error(f"{arguments.paper_source} is no file")
    if arguments.cap <= 0:
        parser.error("--cap must be positive")
    if arguments.write and arguments.match:
        parser.error("--write publishes every input, so it does not go with --match")
    return arguments


def main():
    arguments = parse_arguments()
    settings = Settings(arguments.folder, arguments.match, arguments.cap, arguments.paper_source)
    status = 0
    for name in arguments.only:
        part = import_module(f"tests.benchmarks.{name}")
        try:
            blocks = [*part.run(settings), report.provenance(name, settings, getattr(part, "PEERS", []))]
        except NoInputError as error:
            print(f"{name} is left out: {error}", file=sys.stderr)
        except WrongAnswerError as error:
            print(f"{name} FAILED: {error}", file=sys.stderr)
            status = 1
        else:
            print(f"## {name}", *blocks, sep="\n\n", end="\n\n", flush=True)
            if arguments.write:
                report.write(name, "\n\n".join(blocks))
    return status


if __name__ == "__main__":
    sys.exit(main())

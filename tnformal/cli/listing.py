"""List the paper's statements and examples."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import asdict

from paper_examples.terminal import table
from tnformal import catalog
from tnformal.cli.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    """The command has no arguments of its own."""


def run(arguments: Namespace) -> Result:
    return Result({"statements": [asdict(entry) for entry in catalog.entries()]}, _lines())


def _lines() -> Iterator[str]:
    # The qualified name would not fit 80 columns.
    rows = [[e.id, e.title, (e.coq or "").split(".")[-1], ", ".join(e.errata)] for e in catalog.entries()]
    yield table(["id", "title", "Coq", "errata"], rows)
    yield "\n`tnformal show ID` gives an item's claim, module, evidence and errata."

"""List the paper's statements and examples, and the results beyond it."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import asdict

from paper_examples.terminal import table
from tnformal import catalog
from tnformal.catalog.index import beyond
from tnformal.cli.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    """The command has no arguments of its own."""


def run(arguments: Namespace) -> Result:
    data = {"statements": list(map(asdict, catalog.entries())), "beyond": list(map(asdict, beyond()))}
    return Result(data, _lines())


def _lines() -> Iterator[str]:
    rows = [[*_row(entry), ", ".join(entry.errata)] for entry in catalog.entries()]
    yield table(["id", "title", "Coq", "errata"], rows)
    yield "\nBeyond the paper:\n"
    yield table(["id", "title", "Coq"], list(map(_row, beyond())))
    yield "\n`tnformal show ID` gives an item's claim, module, evidence and errata."


def _row(entry: catalog.Entry) -> list[str]:
    # The qualified name would not fit 80 columns.
    return [entry.id, entry.title, (entry.coq or "").split(".")[-1]]

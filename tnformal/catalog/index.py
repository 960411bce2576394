"""The entries and the errata, read from the two TOML files beside this module."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any


@dataclass(frozen=True)
class Entry:
    """A numbered statement or example of the paper.

    `module` is a dotted name, `test` and `proof` are paths in the repository, `coq` names a formal
    theorem, and `uses` and `errata` hold ids.
    """

    id: str
    title: str
    claim: str
    module: str
    test: str
    proof: str | None = None
    coq: str | None = None
    uses: tuple[str, ...] = ()
    errata: tuple[str, ...] = ()

    @property
    def kind(self) -> str:
        """One of definition, theorem, lemma, corollary, algorithm and example."""
        return self.id.partition("-")[0]

    @property
    def number(self) -> int:
        """The number in the paper."""
        return int(self.id.partition("-")[2])

    @property
    def label(self) -> str:
        """The name in running text, such as "Theorem 3"."""
        return f"{self.kind.title()} {self.number}"


@dataclass(frozen=True)
class Erratum:
    """A place where the printed paper needs mending, and the ids of the entries that it concerns."""

    id: str
    concerns: tuple[str, ...]
    summary: str


@cache
def entries() -> tuple[Entry, ...]:
    """Return all statements and examples, in the paper's order.

    >>> [entry.id for entry in entries()[:3]]
    ['definition-1', 'example-1', 'definition-2']
    """
    return tuple(
        Entry(**row, errata=tuple(erratum.id for erratum in errata() if row["id"] in erratum.concerns))
        for row in _rows("entries.toml")
    )


@cache
def errata() -> tuple[Erratum, ...]:
    """Return the errata, from A1 to C9."""
    return tuple(Erratum(**row) for row in _rows("errata.toml"))


def _rows(file: str) -> list[dict[str, Any]]:
    tables = tomllib.loads(files("tnformal.catalog").joinpath(file).read_text(encoding="utf-8"))
    return [
        {"id": name}
        | {key: tuple(value) if isinstance(value, list) else value for key, value in table.items()}
        for name, table in tables.items()
    ]

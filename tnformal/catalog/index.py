"""The entries and the errata, read from the TOML files beside this module."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from tnformal.catalog.formal import statement_of


@dataclass(frozen=True)
class Entry:
    """A numbered statement or example of the paper, or a named result beyond it.

    `module` is a dotted name, `test`, `proof` and `symbolic` are paths in the repository, `coverage` says
    what the symbolic check covers, `coq` names a machine-checked theorem, `formal_statement` is its text in
    Coq, and `uses` and `errata` hold ids. `judged` says which results of the library Coq checks on drawn
    cases, and `judge` names the theorem that says what its acceptance means.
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
    symbolic: str | None = None
    coverage: str | None = None
    formal_statement: str | None = None
    judged: str | None = None
    judge: str | None = None

    @property
    def kind(self) -> str:
        """One of definition, theorem, lemma, corollary, algorithm and example; beyond them, proposition."""
        return self.id.partition("-")[0] if self.number else "proposition"

    @property
    def number(self) -> int:
        """The number in the paper, or 0 for a result beyond it."""
        digits = self.id.partition("-")[2]
        return int(digits) if digits.isdigit() else 0

    @property
    def label(self) -> str:
        """The name in running text, such as "Theorem 3"."""
        return f"{self.kind.title()} {self.number}" if self.number else f'Proposition "{self.id}"'


@dataclass(frozen=True)
class Erratum:
    """A place where the printed paper needs mending, and the ids of the entries that it concerns.

    One that no finite input can show has an `argument` in place of a run. `kind` is its class: "false",
    "missing hypothesis", "typo" or, the mildest, "wording". The letter of an id is only part of its name.
    """

    id: str
    concerns: tuple[str, ...]
    summary: str
    argument: str | None = None
    kind: str = "wording"


@dataclass(frozen=True)
class ListingFault:
    """A fault of the paper's code listings, which are numbered in order of appearance."""

    id: str
    listings: tuple[int, ...]
    summary: str


@cache
def entries() -> tuple[Entry, ...]:
    """Return all statements and examples, in the paper's order.

    >>> [entry.id for entry in entries()[:3]]
    ['definition-1', 'example-1', 'definition-2']
    """
    return _entries("entries.toml")


@cache
def beyond() -> tuple[Entry, ...]:
    """Return the results that the paper lacks."""
    return _entries("beyond.toml")


def all_entries() -> tuple[Entry, ...]:
    """Return the paper's entries, and then those beyond it."""
    return entries() + beyond()


def users_of(entry: Entry) -> list[Entry]:
    """Return the entries that build on this one. For one of the paper's, they are all the paper's."""
    return [other for other in (entries() if entry.number else beyond()) if entry.id in other.uses]


def _entries(file: str) -> tuple[Entry, ...]:
    checks = {
        row["id"]: {
            "symbolic": f"proofs/symbolic/{row['id'].replace('-', '_')}.py",
            "coverage": row["coverage"].format_map(row),
        }
        for row in _rows("coverage.toml")
    }
    judges = {
        item: {"judged": row["judged"], "judge": row["coq"]}
        for row in _rows("judges.toml")
        for item in row["items"]
    }
    return tuple(
        Entry(
            **row,
            **checks.get(row["id"], {}),
            **judges.get(row["id"], {}),
            formal_statement=statement_of(row["coq"]) if "coq" in row else None,
            errata=tuple(erratum.id for erratum in errata() if row["id"] in erratum.concerns),
        )
        for row in _rows(file)
    )


@cache
def errata() -> tuple[Erratum, ...]:
    """Return the errata, from A1 to C9."""
    return tuple(Erratum(**row) for row in _rows("errata.toml"))


@cache
def listing_faults() -> tuple[ListingFault, ...]:
    """Return the faults of the listings, from E1 to E8."""
    return tuple(ListingFault(**row) for row in _rows("listings.toml"))


def _rows(file: str) -> list[dict[str, Any]]:
    tables = tomllib.loads(files("tnformal.catalog").joinpath(file).read_text(encoding="utf-8"))
    return [
        {"id": name}
        | {key: tuple(value) if isinstance(value, list) else value for key, value in table.items()}
        for name, table in tables.items()
    ]

"""The Coq instances, their axioms and the judges, from the sources. No Coq is needed to show them."""

import tomllib
from collections.abc import Iterator

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from book.markup import ROOT, STATEMENTS, Generated, mention, plain, source_link
from tnformal.catalog.formal import instance_of, source_of, statement_of
from tnformal.catalog.index import beyond

SOURCES = ROOT / "proofs" / "coq"


def coq_link(text: str, name: str) -> str:
    """A link to the line that states a qualified name."""
    source, statement = source_of(name, SOURCES), statement_of(name, SOURCES)
    if not statement:
        raise LookupError(f"{source.name} does not state {name}")
    line = source.read_text(encoding="utf-8").partition(statement)[0].count("\n") + 1
    return source_link(text, f"{source.relative_to(ROOT).as_posix()}#L-{line}")


def coq_block(name: str) -> str:
    return f"```coq\n{statement_of(name, SOURCES)}\n```"


class Instances(Generated):
    def lines(self) -> Iterator[str]:
        for entry in [*STATEMENTS, *beyond()]:
            if entry.coq:
                name = instance_of(entry.coq, SOURCES)
                link = coq_link(f"`{source_of(name).name}`", name)
                yield from [f"{mention(entry)}, in {link}:", "", coq_block(name), ""]


class Judges(Generated):
    def lines(self) -> Iterator[str]:
        for name in dict.fromkeys(entry.judge for entry in STATEMENTS if entry.judge):
            items = [entry for entry in STATEMENTS if entry.judge == name]
            link = coq_link(f"`{source_of(name).name}`", name)
            lead = f"{', '.join(map(mention, items))}, in {link}. {plain(items[0].judged or '')}"
            yield from [lead, "", coq_block(name), ""]


class Axioms(Generated):
    def lines(self) -> Iterator[str]:
        tables = tomllib.loads((SOURCES / "axioms.toml").read_text(encoding="utf-8")).values()
        for name, meaning in {name: table[name] for table in tables for name in table}.items():
            yield from [f"`{name}`", f": {plain(meaning)}", ""]


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("coq-instances", Instances)
    app.add_directive("coq-judges", Judges)
    app.add_directive("coq-axioms", Axioms)
    return {"parallel_read_safe": True}

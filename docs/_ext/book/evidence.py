"""What stands behind each statement, from the catalog: `{evidence} theorem-3` for one, and tables of all.

A new kind of evidence takes a row in `facts` and a column in `COLUMNS`.
"""

import ast
from collections.abc import Callable, Iterator

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.typing import ExtensionMetadata

from book.coq import coq_block, coq_link
from book.markup import (
    ROOT,
    STATEMENTS,
    Generated,
    erratum_link,
    folded,
    mention,
    module_link,
    module_path,
    plain,
    source_link,
    table,
)
from book.statements import proof_label
from tnformal import catalog
from tnformal.catalog.index import all_entries, beyond, users_of

# The table of all statements: each column's heading, and its cell for an entry, or nothing.
COLUMNS: dict[str, Callable[[catalog.Entry], str | None]] = {
    "statement": lambda entry: f"{mention(entry)} {plain(entry.title)}",
    "code": lambda entry: source_link("code", module_path(entry.module)),
    "property test": lambda entry: source_link("test", entry.test),
    "written proof": lambda entry: entry.proof and f"{{prf:ref}}`proof <{proof_label(entry)}>`",
    "symbolic check": lambda entry: entry.symbolic and source_link("check", entry.symbolic),
    "Coq": lambda entry: entry.coq and coq_link("Coq", entry.coq),
    "Coq judge": lambda entry: entry.judge and coq_link("judge", entry.judge),
    "errata": lambda entry: ", ".join(map(erratum_link, entry.errata)),
}


def facts(entry: catalog.Entry) -> Iterator[tuple[str, str]]:
    """Yield a heading and a MyST text for each kind of evidence that the entry has."""
    yield "Code", module_link(entry.module)
    tests = marked_tests(entry)
    summary = "The test's source" if len(tests) == 1 else f"The source of its {len(tests)} tests"
    test = [source_link(f"`{entry.test}`", entry.test), "", f"`nox -s tests -- --paper {entry.id}`"]
    yield "Property test", "\n".join([*test, *folded(summary, "python", "\n\n\n".join(tests))])
    if entry.symbolic and entry.coverage:
        check = f"{source_link('The check', entry.symbolic)} runs with `nox -s proofs -- {entry.id}`."
        yield "Symbolic check", f"{plain(entry.coverage)} {check}"
    if entry.coq:
        guide = "{doc}`how to read it </reference/coq>`"
        name = coq_link(f"`{entry.coq}`", entry.coq)
        yield "Coq", f"{name} is proved for all sizes ({guide}):\n\n{coq_block(entry.coq)}"
    if entry.judge and entry.judged:
        guide = "{doc}`a drawn case </reference/judging>`"
        theorem = coq_link("A theorem", entry.judge)
        yield "Coq judges", f"{plain(entry.judged)} {theorem} says what it means that Coq accepts {guide}."
    if errata := [erratum for erratum in catalog.errata() if erratum.id in entry.errata]:
        yield "Errata", "\n\n".join(f"{erratum_link(e.id)} ({e.kind}): {plain(e.summary)}" for e in errata)
    if users := users_of(entry):
        yield "Used by", ", ".join(map(mention, users))


def marked_tests(entry: catalog.Entry) -> list[str]:
    """Return the source of the tests in the entry's test file that carry its mark."""
    text = (ROOT / entry.test).read_text(encoding="utf-8")
    body, mark = ast.parse(text).body, f"pytest.mark.paper({entry.id!r})"
    all_marked = any(ast.unparse(node) == f"pytestmark = {mark}" for node in body)
    sources = []
    for node in body:
        if isinstance(node, ast.FunctionDef) and node.name.startswith("test_"):
            first = min(part.lineno for part in [node, *node.decorator_list])
            if all_marked or mark in map(ast.unparse, node.decorator_list):
                sources.append("\n".join(text.splitlines()[first - 1 : node.end_lineno]))
    return sources


class Evidence(Generated):
    required_arguments = 1

    def lines(self) -> Iterator[str]:
        entry = self.entry()
        if not marked_tests(entry):
            raise self.error(f"no test in {entry.test} is marked with {entry.id}")
        self.env.metadata[self.env.docname].setdefault("evidence", []).append(entry.id)
        yield from [f"::::::{{admonition}} Evidence for {entry.label}", ":class: evidence", ""]
        for heading, text in facts(entry):
            yield from [heading, ": " + text.replace("\n", "\n  "), ""]
        yield "::::::"


class StatementTable(Generated):
    """The paper's statements, or with the argument `beyond` the results that it lacks."""

    optional_arguments = 1

    def lines(self) -> list[str]:
        entries = beyond() if self.arguments == ["beyond"] else STATEMENTS
        columns = {heading: cell for heading, cell in COLUMNS.items() if any(map(cell, entries))}
        rows = ([cell(entry) or "" for cell in columns.values()] for entry in entries)
        return [":::{table}", ":class: statements", *table(list(columns), rows), ":::"]


class ExampleTable(Generated):
    def lines(self) -> list[str]:
        examples = (entry for entry in catalog.entries() if entry.kind == "example")
        rows = ([f"{mention(entry)} {plain(entry.title)}", plain(entry.claim)] for entry in examples)
        return table(["example", "what it shows"], rows)


def require_every_entry(app: Sphinx, env: BuildEnvironment) -> None:
    shown = [name for metadata in env.metadata.values() for name in metadata.get("evidence", ())]
    for entry in () if app.config.draft else all_entries():
        if (times := shown.count(entry.id)) != 1:
            logging.getLogger(__name__).warning("the book has the evidence of %s %d times", entry.id, times)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("statement-table", StatementTable)
    app.add_directive("example-table", ExampleTable)
    app.connect("env-check-consistency", require_every_entry)
    app.add_directive("evidence", Evidence)
    return {"parallel_read_safe": True}

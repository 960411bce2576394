"""What stands behind each statement, from the catalog: `{evidence} theorem-3` gives it for one."""

import ast
from collections.abc import Iterator

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from book.markup import ROOT, Generated, erratum_link, folded, mention, module_link, plain, source_link
from tnformal import catalog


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
    if errata := [erratum for erratum in catalog.errata() if erratum.id in entry.errata]:
        yield "Errata", "\n\n".join(f"{erratum_link(e.id)}: {plain(e.summary)}" for e in errata)
    if users := [other for other in catalog.entries() if entry.id in other.uses]:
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


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("evidence", Evidence)
    return {"parallel_read_safe": True}

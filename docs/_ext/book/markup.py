"""Directives that write MyST, and the pieces that they write it from."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from docutils import nodes
from docutils.statemachine import StringList
from sphinx.util.docutils import SphinxDirective

from tnformal import catalog
from tnformal.catalog.index import all_entries

ROOT = Path(__file__).resolve().parents[3]
STATEMENTS = [entry for entry in catalog.entries() if entry.kind != "example"]


class Generated(SphinxDirective):
    """A directive that stands for the MyST text that `lines` yields."""

    def lines(self) -> Iterable[str]:
        raise NotImplementedError

    def run(self) -> list[nodes.Node]:
        holder = nodes.Element()
        text = StringList("\n".join(self.lines()).splitlines())
        self.state.nested_parse(text, self.content_offset, holder, match_titles=True)
        return holder.children

    def entry(self) -> catalog.Entry:
        """The entry that the first argument names."""
        for entry in all_entries():
            if entry.id == self.arguments[0]:
                return entry
        raise self.error(f"{self.arguments[0]!r} is not an id of the catalog")


def chapter_of(statement: catalog.Entry) -> str:
    """A chapter is named after the package that it teaches."""
    return statement.module.split(".")[1]


def plain(text: str) -> str:
    """Escape whatever Markdown would take for markup."""
    return re.sub(r"[\\`*_{}\[\]<>$|&#]", r"\\\g<0>", text)


def mention(entry: catalog.Entry) -> str:
    """A link such as "Theorem 3" to the place of a statement or example."""
    if entry.kind == "example":
        return f"{{doc}}`{entry.label} </examples/{entry.id}>`"
    return f"{{prf:ref}}`{entry.id}`"


def erratum_link(name: str) -> str:
    return f"{{ref}}`{name} <erratum-{name.lower()}>`"


def source_link(text: str, path: str) -> str:
    """A link to the page that shows a file of the repository."""
    return f"[{text}](source:{path})"


def module_path(module: str) -> str:
    return f"{module.replace('.', '/')}.py"


def module_link(module: str) -> str:
    return source_link(f"`{module}`", module_path(module))


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    return ["", *(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows]), ""]


def folded(summary: str, language: str, code: str) -> list[str]:
    """A block of code that opens on a click."""
    opening = f"<details><summary>{summary}</summary>"
    return ["", opening, "", f"````{language}", code, "````", "", "</details>", ""]

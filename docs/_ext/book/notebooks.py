"""`{rerun} example-24` ends an example's page: its command, how to cite it, and the page as a notebook."""

import re
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

import nbformat
from docutils import nodes
from myst_nb.core.read import read_myst_markdown_notebook
from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from book.markup import Generated, erratum_link, mention, module_link, plain
from book.statements import PROPOSITIONS
from paper_examples.parameters import settings_for
from tnformal import catalog
from tnformal.catalog.index import all_entries

PREFACE = 'This notebook needs tnformal and matplotlib. In a clone of tnformal: `pip install ".[plot]"`.'
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


class Rerun(Generated):
    required_arguments = 1

    def lines(self) -> Iterator[str]:
        entry = self.entry()
        self.env.metadata[self.env.docname].setdefault("evidence", []).append(entry.id)
        errata = [erratum for erratum in catalog.errata() if erratum.id in entry.errata]
        facts = {
            "Command": f"`tnformal reproduce {entry.id}`",
            "Parameters": f"`{settings_for(import_module(entry.module).run).words}`. "
            "To change one, add `--set NAME=VALUE` to the command.",
            "Notebook": f'<a href="{entry.id}.ipynb" download>{entry.id}.ipynb</a>',
            "Code": module_link(entry.module),
            "Builds on": ", ".join(mention(catalog.find(name)) for name in entry.uses),
            "Errata": "\n\n  ".join(f"{erratum_link(e.id)} ({e.kind}): {plain(e.summary)}" for e in errata),
            "Cite": f"{entry.label} of arXiv:2601.15442, as reproduced by tnformal {self.config.release}. "
            f"`tnformal cite {entry.id}` prints the BibTeX.",
        }
        yield from [":::{admonition} Run it yourself", ":class: evidence", ""]
        yield from (f"{heading}\n: {text}\n" for heading, text in facts.items() if text)
        yield ":::"


def notebook(page: Path) -> nbformat.NotebookNode:
    """Return a page as a notebook without the markup that only the book understands."""
    cells = []
    for cell in read_myst_markdown_notebook(page.read_text(encoding="utf-8")).cells:
        if cell.cell_type == "code":
            cells.append(nbformat.v4.new_code_cell(cell.source))
        elif text := plain_markdown(cell.source):
            cells.append(nbformat.v4.new_markdown_cell(text))
    cells.insert(1, nbformat.v4.new_markdown_cell(PREFACE))
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    return nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})


def plain_markdown(text: str) -> str:
    """Spell out roles and links into the book, and drop the fences of directives."""
    text = re.sub(r"^```\{rerun\} (\S+)\n```", r"From a shell: `tnformal reproduce \1`.", text, flags=re.M)
    text = re.sub(r"^(:::+(\{.*\})?|:\w+: .*|\(\S+\)=$) *", "", text, flags=re.M)
    text = re.sub(r"\{([a-z:]+)\}`([^`]+)`", lambda role: spelled_out(role[1], role[2]), text)
    return re.sub(r"\[([^][]+)\]\((?!https?:)[^)\s]*(\.\w+|[/#][^)\s]*)\)", r"\1", text).strip()


def spelled_out(role: str, target: str) -> str:
    if titled := re.fullmatch(r"(.+?)\s*<.+>", target, re.DOTALL):
        return titled[1]
    labels = {entry.id: entry.label for entry in all_entries()}
    labels |= {label: f"the book's Proposition {letter}" for label, letter in PROPOSITIONS.items()}
    name = target.rpartition("/")[2].lstrip("~")
    return labels.get(name) or (f"the book's page `{name}`" if role == "doc" else f"`{name}`")


def write_notebooks(app: Sphinx, error: Exception | None) -> None:
    for page in () if error else app.env.found_docs:
        if page.startswith("examples/example-"):
            nbformat.write(notebook(app.env.doc2path(page)), app.outdir / f"{page}.ipynb")


def show_failed_cells(app: Sphinx, error: Exception | None) -> None:
    """MyST-NB warns of a failed cell, but leaves its traceback in a file that the log of a CI run lacks."""
    for report in sorted((app.outdir / "reports").rglob("*.err.log")):
        print(f"{report}:\n{report.read_text(encoding='utf-8')}", file=sys.stderr)


def describe_figures(app: Sphinx, doctree: nodes.document) -> None:
    """Without this, a screen reader would spell out the hash that names a computed figure's file."""
    for image in doctree.findall(nodes.image):
        image.setdefault("alt", "The figure that the cell above draws")


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("rerun", Rerun)
    app.connect("doctree-read", describe_figures)
    app.connect("build-finished", write_notebooks)
    app.connect("build-finished", show_failed_cells)
    return {"parallel_read_safe": True}

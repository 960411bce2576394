"""The notebooks to download are valid, and run in an empty folder without the book."""

import re

import matplotlib
import nbformat
import pytest

from book.markup import ROOT
from book.notebooks import notebook, plain_markdown
from tnformal import catalog

matplotlib.use("agg")


@pytest.mark.parametrize("name", [entry.id for entry in catalog.entries() if entry.kind == "example"])
def test_a_notebook_stands_alone(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    document, names = notebook(ROOT / "docs" / "examples" / f"{name}.md"), {}
    nbformat.validate(document)
    for cell in document.cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
        else:
            assert not re.search(r"\{[a-z:-]+\}`|^(:::|```\{)", cell.source, re.MULTILINE)
    assert names["run"].__module__ == catalog.find(name).module
    assert "Report(run())" in [cell for cell in document.cells if cell.cell_type == "code"][-1].source


def test_roles_and_links_into_the_book_become_words():
    text = (
        "{prf:ref}`lemma-4`, {doc}`/examples/example-2`, {doc}`it <a>`, [so](../a.md), [web](https://a.b/c)"
    )
    assert plain_markdown(text) == "Lemma 4, Example 2, it, so, [web](https://a.b/c)"

"""The book's configuration and directives, on small books of one page."""

import re
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"
NOTEBOOK = "---\nfile_format: mystnb\nkernelspec: {name: python3}\n---\n"


def build(folder, page, *options):
    (folder / "book").mkdir()
    (folder / "book" / "index.md").write_text(page, encoding="utf-8")
    command = [sys.executable, "-m", "sphinx", "-Wq", "-c", DOCS, *options, folder / "book", folder / "html"]
    return subprocess.run(command, capture_output=True, text=True)


def test_a_failing_cell_alone_fails_the_build(tmp_path):
    page = NOTEBOOK + "# A\n```{code-cell}\nassert 1 == 2, 'un' + 'equal'\n```"
    finished = build(tmp_path, page, "-D", "draft=index")
    assert finished.returncode == 1
    assert "unequal" in finished.stderr


def test_broken_references_and_missing_entries_are_reported(tmp_path):
    page = """# A
{prf:ref}`theorem-12` {doc}`no-page` {py:func}`tnformal.no_name` [file](source:no_file.py)
```{evidence} lemma-6
```
```{proof-file} lemma-7
```
:::{prf:definition}
:label: definition-22
Text.
:::
"""
    finished = build(tmp_path, page)
    culprits = ["theorem-12", "no-page", "no_name", "no_file", "lemma-6", "lemma-7", "definition-22"]
    assert finished.returncode == 1
    culprits += ["theorem-1 0 times", "gradient 0 times"]
    assert [name for name in culprits if name not in finished.stderr] == []


def test_a_result_has_the_papers_number_its_test_and_pages_for_its_files(tmp_path):
    page = "# A\n```{proof-file} theorem-7\n```\n```{evidence} theorem-7\n```"
    finished = build(tmp_path, page, "-D", "draft=index")
    assert (finished.returncode, finished.stderr) == (0, "")
    html = (tmp_path / "html" / "index.html").read_text(encoding="utf-8")
    assert '<span class="caption-number">Theorem 7 </span>' in html
    assert "@pytest.mark.paper(" in re.sub("<.*?>", "", html)
    assert "Theorem theorem_7 (L : finType)" in re.sub("<.*?>", "", html)
    assert 'href="source/proofs/coq/monotonicity.v.html#L-' in html
    assert 'href="source/tnformal/logical/monotonicity.py.html"' in html
    assert (tmp_path / "html" / "source/tnformal/logical/monotonicity.py.html").is_file()

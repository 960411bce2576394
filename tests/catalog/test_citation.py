import re
from pathlib import Path

from tnformal import catalog
from tnformal.version import __version__


def test_bibtex_has_two_balanced_ascii_records():
    records = catalog.bibtex().split("\n\n")
    assert [record.partition(",")[0] for record in records] == ["@misc{goessmann2026tensor", "@misc{tnformal"]
    assert all(record.isascii() and record.count("{") == record.count("}") for record in records)


def test_the_citation_file_agrees_with_bibtex():
    text = (Path(__file__).parents[2] / "CITATION.cff").read_text(encoding="utf-8")
    assert f"\nversion: {__version__}\n" in text
    authors = [", ".join(name) for name in re.findall(r"family-names: (.*)\n +given-names: (.*)", text)]
    field = " and ".join(authors).replace("ü", r"{\"u}").replace("ö", r"{\"o}")
    assert f"author = {{{field}}}" in catalog.bibtex()

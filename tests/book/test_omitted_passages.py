"""A chapter omits what a proof file restates. This sees a stale anchor without a build of the book."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_each_omitted_passage_is_in_the_preamble_of_its_proof():
    chapters = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs/chapters").rglob("*.md"))
    omissions = re.findall(r'\{proof-file\} (\S+)\n:omit: "(.*)"', chapters)
    assert omissions
    for name, passages in omissions:
        text = (ROOT / "proofs" / f"{name}.md").read_text(encoding="utf-8")
        preamble = " ".join(text.partition(":::")[0].split())
        for passage in passages.split(" | "):
            start, until = passage.split(" ... ")
            assert until in preamble.partition(start)[2], (name, passage)

"""Statements carry the paper's numbers, and `proof-file` brings in a written proof."""

import re
from collections.abc import Iterator
from typing import ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.typing import ExtensionMetadata, OptionSpec

from book.markup import ROOT, Generated
from book.sources import link_to_sources
from tnformal import catalog
from tnformal.catalog.index import all_entries

# The paper does not state these, so they get letters.
PROPOSITIONS = {"commutation": "A", "algorithm-3-ends": "B", "algorithm-4-converges": "C"}

logger = logging.getLogger(__name__)


class ProofFile(Generated):
    """`{proof-file} theorem-3` stands for proofs/theorem-3.md.

    A proof file can be read alone, so it may restate what its chapter has said. `:omit: FROM ... UNTIL` drops
    the passage that starts with the words FROM and ends before UNTIL. A bar stands between several.
    """

    required_arguments = 1
    option_spec: ClassVar[OptionSpec] = {"omit": directives.unchanged_required}

    def lines(self) -> Iterator[str]:
        path = ROOT / "proofs" / f"{self.arguments[0]}.md"
        if not path.is_file():
            raise self.error(f"there is no proofs/{path.name}")
        self.env.note_dependency(path)
        text = path.read_text(encoding="utf-8")
        if any(entry.id == path.stem for entry in all_entries()):
            text = re.sub(r" Code: .*", _counterexamples_only, text)
        for passage in filter(None, self.options.get("omit", "").split("|")):
            start, until = (r"\s+".join(map(re.escape, words.split())) for words in passage.split("..."))
            text, found = re.subn(f"{start}.*?(?={until})", "", text, count=1, flags=re.DOTALL)
            if not found:
                raise self.error(f"proofs/{path.name} has no passage {passage.strip()!r} to omit")
        yield link_to_sources(text, path.parent)


def _counterexamples_only(links: re.Match[str]) -> str:
    """A proof's last line links its code and tests, and so does the evidence box that follows it."""
    found = re.search(r"\[[^]]*\]\(\.\./tests/counterexamples/[^)]*\)", links[0])
    return f" Counterexamples run in {found[0]}." if found else ""


def proof_label(entry: catalog.Entry) -> str:
    """The label of what an entry's proof shows: the entry itself, or a proposition about an algorithm."""
    return next((label for label in PROPOSITIONS if label.startswith(f"{entry.id}-")), entry.id)


def number_by_label(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Replace the numbers that sphinx-proof counts out with those in the labels, or with names."""
    numbers = {entry.id: entry.number or f"“{entry.id}”" for entry in all_entries()} | PROPOSITIONS
    for label, statement in getattr(env, "proof_list", {}).items():
        page = statement["docname"]
        if label not in numbers:
            logger.warning("the label %r is not an id of the catalog", label, location=page)
        elif not statement["nonumber"]:
            counted = env.toc_fignumbers.setdefault(page, {}).setdefault(statement["countertype"], {})
            counted[label] = (numbers[label],)
    return []


def drop_repeated_ids(app: Sphinx, doctree: nodes.document) -> None:
    """sphinx-proof gives all proofs one id, and all statements' bodies another."""
    for node in list(doctree.findall(nodes.Element)):
        if node["ids"] == ["proof"] and node["classes"]:
            node["ids"] = []
        elif node["ids"] == ["proof-content"]:
            node["ids"] = []
            node.replace_self(nodes.container("", *node.children))  # a section must have an id


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("proof-file", ProofFile)
    app.connect("doctree-read", drop_repeated_ids)
    app.connect("env-get-updated", number_by_label, priority=900)  # after Sphinx has counted
    return {"parallel_read_safe": True}

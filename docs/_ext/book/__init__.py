"""The Sphinx extension that builds the book from the catalog, the proofs and the source."""

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

PARTS = ("api", "coq", "drafts", "errata", "evidence", "graph", "notebooks", "sources", "statements")


def setup(app: Sphinx) -> ExtensionMetadata:
    for part in PARTS:
        app.setup_extension(f"book.{part}")
    return {"parallel_read_safe": True}

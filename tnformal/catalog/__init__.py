"""The paper's index: each statement and example with its module, test, prerequisites and errata."""

from tnformal.catalog.citation import bibtex
from tnformal.catalog.index import Entry, Erratum, entries, errata
from tnformal.catalog.lookup import find

__all__ = ["Entry", "Erratum", "bibtex", "entries", "errata", "find"]

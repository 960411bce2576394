"""The paper's index: each statement and example with its module, evidence, prerequisites and errata."""

from tnformal.catalog.citation import bibtex
from tnformal.catalog.index import Entry, Erratum, ListingFault, entries, errata, listing_faults
from tnformal.catalog.lookup import find, find_errata

__all__ = [
    "Entry",
    "Erratum",
    "ListingFault",
    "bibtex",
    "entries",
    "errata",
    "find",
    "find_errata",
    "listing_faults",
]

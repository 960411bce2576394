"""Print BibTeX for the paper and this package."""

from argparse import ArgumentParser, Namespace

from tnformal import catalog
from tnformal.catalog.citation import PAPER_KEY
from tnformal.cli.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("id", nargs="*", metavar="ID", help="one item to point to, such as theorem-3 or ex24")


def run(arguments: Namespace) -> Result:
    entry = catalog.find(" ".join(arguments.id)) if arguments.id else None
    pointer = rf"\cite[{entry.label.replace(' ', '~')}]{{{PAPER_KEY}}}" if entry else None
    # The pointer is a comment, so that the whole output can be appended to a .bib file.
    comments = (
        [f"% {entry.label}: {entry.title}", f"% {pointer}", f"% Code: {entry.module}\n"] if entry else []
    )
    data = {"id": entry.id if entry else None, "pointer": pointer, "bibtex": catalog.bibtex()}
    return Result(data, [*comments, catalog.bibtex()])

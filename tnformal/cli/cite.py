"""Print BibTeX for the paper and this package."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from paper_examples.parameters import add_set_option
from paper_examples.report import reproduced
from tnformal import catalog
from tnformal.catalog.citation import PACKAGE_KEY, PAPER_KEY, typewritten
from tnformal.cli.result import Result
from tnformal.cli.settings import parameter_record, settings_of
from tnformal.errors import InputError, warn


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("id", nargs="*", metavar="ID", help="one item to point to, such as theorem-3 or ex24")
    add_set_option(parser, "cite an example with other parameters, such as base=7; it is run to check them")


def run(arguments: Namespace) -> Result:
    if arguments.id:
        return _citation(catalog.find(" ".join(arguments.id)), arguments.settings)
    if arguments.settings:
        raise InputError("name the example before --set, as in `tnformal cite ex13 --set base=7`")
    return Result({"id": None, "pointer": None, "bibtex": catalog.bibtex()}, [catalog.bibtex()])


def _citation(entry: catalog.Entry, words: Sequence[str]) -> Result:
    if entry.number:
        pointer = rf"\cite[{entry.label.replace(' ', '~')}]{{{PAPER_KEY}}}"
    else:
        pointer = rf"\cite[Proposition~{typewritten(entry.id)}]{{{PACKAGE_KEY}}}"
    record, ok = parameter_record(entry), True
    if words:
        settings = settings_of(entry, words)
        if not (ok := reproduced(settings.checks())):
            warn(f"{entry.id} fails a check with these parameters; `tnformal reproduce` shows which")
        pointer += rf", as run by \cite{{{PACKAGE_KEY}}} with {typewritten(settings.words)}"
        record = {"parameters": settings.values}
    # The pointer is a comment, so that the whole output can be appended to a .bib file.
    comments = [f"% {entry.label}: {entry.title}", f"% {pointer}", f"% Code: {entry.module}\n"]
    data = {"id": entry.id, "pointer": pointer, "bibtex": catalog.bibtex()} | record
    return Result(data, [*comments, catalog.bibtex()], ok)

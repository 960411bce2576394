"""Show one item's claim, module, evidence, formal statement and errata."""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import asdict

from paper_examples.terminal import paragraph, table, width
from tnformal import catalog
from tnformal.catalog.index import users_of
from tnformal.cli.result import Result
from tnformal.cli.settings import parameter_facts, parameter_record


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("id", nargs="+", metavar="ID", help="one item, such as theorem-3, thm 3 or ex24")


def run(arguments: Namespace) -> Result:
    entry = catalog.find(" ".join(arguments.id))
    return Result(asdict(entry) | parameter_record(entry), _lines(entry))


def _lines(entry: catalog.Entry) -> Iterator[str]:
    command = "tnformal reproduce" if entry.kind == "example" else "nox -s tests -- --paper"
    facts = {
        "source": None if entry.number else "this package; the paper does not state it",
        "module": entry.module,
        "test": entry.test,
        "written proof": entry.proof,
        "symbolic check": entry.symbolic,
        "its coverage": entry.coverage,
        "Coq": entry.coq,
        "Coq judges": entry.judged,
        "its soundness": entry.judge,
        "uses": ", ".join(entry.uses),
        "used by": ", ".join(other.id for other in users_of(entry)),
        **{f"erratum {e.id}": f"({e.kind}) {e.summary}" for e in catalog.errata() if e.id in entry.errata},
        **parameter_facts(entry),
        "check it": f"{command} {entry.id}",
        "run its errata": f"tnformal errata {entry.id}" if entry.errata else None,
    }
    yield f"{entry.label}: {entry.title}\n"
    yield paragraph(entry.claim) + "\n"
    yield table(["", ""], [[name, fact] for name, fact in facts.items() if fact])
    if entry.formal_statement:
        yield "\nThe formal statement, in the terms of proofs/coq/definitions.v:\n"
        for line in entry.formal_statement.splitlines():
            yield from _fold(line)


def _fold(line: str) -> Iterator[str]:
    """Break a long line of Coq after a connective, or else at a space, and indent the rest."""
    indent = " " * min(len(line) - len(line.lstrip()) + 2, width() // 4)
    while len(line) > width():
        head = line[: width() + 1]
        fitting = re.match(r".*(:=|->|/\\|,) ", head) or re.match(r".*\S ", head)
        if not fitting:
            break
        yield fitting[0].rstrip()
        line = indent + line[fitting.end() :]
    yield line

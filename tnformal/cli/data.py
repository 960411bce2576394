"""What the commands that read a table share."""

from argparse import ArgumentParser
from collections.abc import Iterator, Sequence

from paper_examples.terminal import paragraph
from tnformal.logical.syntax.notation import quote

_NAMED = 8


def add_data_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("rules", metavar="RULES", help="a .rules file, or tnreason's YAML")
    parser.add_argument("data", metavar="DATA", help="a CSV file or workbook with a column for each atom")
    parser.add_argument("--counts", metavar="COLUMN", help="the column that says how often each row was seen")
    parser.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook (default: the first)")


def likelihood_line(mean_log_likelihood: float, rows: int) -> str:
    return f"mean log-likelihood {mean_log_likelihood:.6f} nats, over {rows:,} row{'s' * (rows != 1)}"


def unseen_note(atoms: Sequence[str]) -> Iterator[str]:
    if atoms:
        more = f" and {len(atoms) - _NAMED} more" if len(atoms) > _NAMED else ""
        yield paragraph(f"note: no row has {', '.join(map(quote, atoms[:_NAMED]))}{more}")

"""The used columns of a CSV file, in one pass that keeps each distinct row once."""

from array import array
from collections.abc import Iterator, Sequence
from itertools import islice
from operator import itemgetter

import numpy as np

from tnformal.formats.tables.cells import clean
from tnformal.formats.tables.columns import Column, Numbering, Sheet, used_columns
from tnformal.formats.tables.csv_header import Header, filled_width, find_header
from tnformal.formats.tables.csv_records import records
from tnformal.formats.text import parse_error

_JOINT = "\0"  # decoded text has none, and one string takes far less memory than a tuple of cells
_ROWS_AT_ONCE = 2**10


def csv_sheet(text: str, source: str, atoms: Sequence[str], counts: str | None) -> Sheet:
    """Read the columns that give these atoms, and that of the counts."""
    lines = text.split("\n")
    header = find_header(lines, atoms, source)
    return record_sheet(
        records(lines, header.line - 1, header.delimiter, source), header, source, atoms, counts
    )


def record_sheet(
    rows: Iterator[tuple[int, list[str]]],
    found: Header,
    source: str,
    atoms: Sequence[str],
    counts: str | None,
) -> Sheet:
    """Do the same for the records of a file from its header on, each with its line."""
    _, header, start, named = found
    where = f"{source}, line {start}" if named else f"{source}, which has no header"
    used = used_columns(header, atoms, counts, where)
    pick = itemgetter(*used.values(), 0)  # with one more, a single column gives a tuple too
    width = len(header)
    distinct: dict[str, int] = {}
    groups, firsts, first_lines = array("q"), array("q"), array("q")
    for line, cells in islice(rows, named, None):
        if len(cells) != width:
            _require_aligned(cells, header, source, line, start)
        group = distinct.setdefault(_JOINT.join(pick(cells)[:-1]), len(firsts))
        if group == len(firsts):
            firsts.append(len(groups))
            first_lines.append(line)
        groups.append(group)
    columns = dict(zip(used, _columns(iter(distinct), len(used)), strict=True))
    return Sheet(source, columns, np.asarray(groups), np.asarray(firsts), np.asarray(first_lines))


def _require_aligned(cells: list[str], header: list[str], source: str, line: int, start: int) -> None:
    """Delimiters at the end do no harm. Any other cell too many or too few may have shifted the rest."""
    width = filled_width(header)
    if len(cells) < width:
        fix = "add the missing cells, even empty ones, or delete the row"
    elif len(cells) > len(header) and filled_width(cells) > width:
        fix = "put quotes around a cell that holds the delimiter"
    else:
        return
    raise parse_error(source, line, f"expected {width} cells as in line {start}, found {len(cells)}; {fix}")


def _columns(rows: Iterator[str], width: int) -> Iterator[Column]:
    numberings = [Numbering() for _ in range(width)]
    pieces = [[np.zeros(0, np.uint8)] for _ in range(width)]
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        cells = _JOINT.join(batch).split(_JOINT)
        for k, numbering in enumerate(numberings):
            pieces[k].append(numbering.codes(cells[k::width]))
    for numbering, codes in zip(numberings, pieces, strict=True):
        yield Column(list(map(clean, numbering)), np.concatenate(codes))

"""From a table to the values of the atoms in each of its distinct rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from tnformal.engine import Array
from tnformal.errors import DimensionError, EntryError, InputError
from tnformal.formats.tables.cells import (
    EMPTY,
    clean,
    is_word_of_truth,
    may_be_thousands,
    number,
    shown,
    truth,
)
from tnformal.formats.tables.columns import Column, Sheet, column_of, readings
from tnformal.formats.tables.files import file_sheet, is_file
from tnformal.formats.tables.frames import aligned_column, frame_sheet
from tnformal.formats.tables.values import options
from tnformal.formats.text import warn_if_guessed
from tnformal.logical.syntax.notation import quote
from tnformal.numerals import are_truths


@dataclass(frozen=True)
class Table:
    """The distinct rows of a table, as atoms.

    Attributes
    ----------
    counts
        How often each row was seen; it may be 0.
    atoms
        For each atom, its column and its truth for each distinct cell there.
    choices
        For each column that is used as `column=value`, its atoms: those asked for, then those of its other
        values. Exactly one of them holds in a row.
    unseen
        The atoms of `choices` that hold in no row.
    """

    sheet: Sheet
    counts: Array
    atoms: dict[str, tuple[str, Array]]
    choices: dict[str, tuple[str, ...]]
    unseen: tuple[str, ...]

    def values(self, atom: str, rows: Array | slice = slice(None)) -> Array:
        """Return the truth of an atom in some distinct rows."""
        name, truths = self.atoms[atom]
        return truths[self.sheet.columns[name].codes[rows]]

    def cells(self, atoms: Sequence[str], row: int) -> dict[str, str]:
        """Return the cells that give these atoms in a distinct row."""
        columns = {name: self.sheet.columns[name] for name, _ in map(self.atoms.__getitem__, atoms)}
        return {name: texts[codes[row]] for name, (texts, codes) in columns.items()}


def read_table(data: Any, atoms: Sequence[str], counts: Any = None, sheet_name: str | None = None) -> Table:
    """Read some atoms from a CSV file, a workbook or a table in memory.

    `counts` is the name of a column, or a whole number for each row.

    >>> columns = {"paid": ["yes", "no", "yes"], "account": ["A1", "A2", "A1"]}
    >>> table = read_table(columns, ["paid", "account=A1"])
    >>> table.values("paid").tolist(), table.counts.tolist(), table.choices
    ([True, False], [2, 1], {'account': ('account=A1', 'account=A2')})
    """
    if not atoms:
        raise InputError("the rules have no atoms, so they use no column of the data")
    counted = clean(counts) if isinstance(counts, str) else None
    if is_file(data):
        sheet = file_sheet(data, sheet_name, atoms, counted)
    elif sheet_name is not None:
        raise InputError(f"only a workbook has sheets, and the data is a {type(data).__name__}")
    else:
        sheet = frame_sheet(data, atoms, counted)
    seen = _row_counts(sheet, counts if counted is None else counted)
    if not seen.any():
        raise InputError(f"{sheet.source} has no rows{' with a count above 0' if len(seen) else ''}")
    truths: dict[str, tuple[str, Array]] = {}
    asked: dict[str, dict[str, str]] = {}
    for atom in atoms:
        name = column_of(atom, sheet.columns) or atom
        if (value := readings(atom)[name]) is None:
            truths[atom] = name, _truths(sheet, name)
        else:
            asked.setdefault(name, {})[atom] = value
    choices, unseen = {}, []
    for name, values in asked.items():
        present = np.zeros(len(sheet.columns[name].texts), bool)
        present[sheet.columns[name].codes[seen > 0]] = True
        offered = options(sheet, name, values, present)
        if twice := [atom for atom in offered if atom in truths]:
            raise InputError(
                f"{sheet.source}: both the columns {name!r} and {twice[0]!r} give {twice[0]!r}; drop one"
            )
        truths |= {atom: (name, cells) for atom, cells in offered.items()}
        choices[name] = tuple(offered)
        unseen += [atom for atom, cells in offered.items() if not cells[present].any()]
    for name, column in sheet.columns.items():
        warn_if_guessed(sheet.guessed, [name, *column.texts], sheet.source)
    return Table(sheet, seen, truths, choices, tuple(unseen))


def _truths(sheet: Sheet, name: str) -> Array:
    texts = sheet.columns[name].texts
    letters: list[str] = []
    for code, text in enumerate(texts):
        if number(text) is None:
            letters.append(text)
        if truth(text) is None:
            cause = "is not 0/1, true/false, yes/no, t/f or y/n"
        elif not are_truths(letters):
            cause = f"and {shown(letters[0])} are not one pair of truth values"
        else:
            continue
        atom = quote(f"{name}={text if len(text) <= 40 else 'VALUE'}")
        fix = f"correct it, or write {atom} in the rules if the column has other values"
        raise sheet.error(name, code, f"{shown(text)} {cause}; {fix}" if text else EMPTY)
    return np.array([truth(text) == 1 for text in texts])


def _row_counts(sheet: Sheet, counts: Any) -> Array:
    """Add up the counts of equal rows, in Python's integers where int64 could wrap around."""
    distinct = len(sheet.firsts)
    if counts is None:
        return np.bincount(sheet.groups, minlength=distinct)
    if isinstance(counts, str):
        texts, codes = sheet.columns[counts]
        column = Column(texts, codes[sheet.groups])
    else:
        if isinstance(counts, Iterator):  # which may never end
            counts = list(islice(counts, len(sheet.groups) + 1))
        column = aligned_column(counts, sheet.index, "`counts`, if not the name of a column,")
        if len(column.codes) != len(sheet.groups):
            raise DimensionError(
                f"expected a count for each of {len(sheet.groups)} rows, but got {len(column.codes)}"
            )
    whole = []
    for code, text in enumerate(column.texts):
        value = number(text)
        if (
            value is None
            or value < 0
            or value != int(value)
            or may_be_thousands(text)
            or is_word_of_truth(text)
        ):
            cause = (
                f"the count {shown(text)} must be a whole number of 0 or more, in digits without separators"
            )
            if isinstance(counts, str):
                raise sheet.error(counts, code, cause if text else EMPTY)
            raise EntryError(f"row {np.argmax(column.codes == code)} (counting from 0): {cause}")
        whole.append(int(value))
    dtype = np.int64 if max(whole, default=0) * len(sheet.groups) < 2**63 else object
    totals = np.zeros(distinct, dtype)
    np.add.at(totals, sheet.groups, np.array(whole, dtype)[column.codes])
    return totals

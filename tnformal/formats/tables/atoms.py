"""From a table to the values of the atoms in each of its distinct rows."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from tnformal.engine import Array
from tnformal.errors import DimensionError, EntryError, InputError, LimitError
from tnformal.formats.tables.cells import (
    clean,
    doubt,
    garblings,
    is_word_of_truth,
    may_be_thousands,
    number,
    shown,
)
from tnformal.formats.tables.columns import Column, Sheet, column_of, readings
from tnformal.formats.tables.csv_reading import csv_sheet
from tnformal.formats.tables.frames import as_column, frame_sheet
from tnformal.formats.text import path_name, read_text

MAX_VALUES = 1000
"""The most values in a column that is used as `column=value`. Each becomes an atom."""

_EMPTY = "the cell is empty (or None, NaN or NA); fill it in, or delete the row"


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


def read_table(data: Any, atoms: Sequence[str], counts: Any = None) -> Table:
    """Read some atoms from a CSV file, an array, a mapping of columns or a data frame.

    `counts` is the name of a column, or a whole number for each row.

    >>> columns = {"paid": ["yes", "no", "yes"], "account": ["A1", "A2", "A1"]}
    >>> table = read_table(columns, ["paid", "account=A1"])
    >>> table.values("paid").tolist(), table.counts.tolist(), table.choices
    ([True, False], [2, 1], {'account': ('account=A1', 'account=A2')})
    """
    if not atoms:
        raise InputError("the rules have no atoms, so they use no column of the data")
    counted = clean(counts) if isinstance(counts, str) else None
    if isinstance(data, str | os.PathLike):
        sheet = csv_sheet(read_text(data), path_name(data), atoms, counted)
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
        options = _options(sheet, name, values, present)
        if twice := [atom for atom in options if atom in truths]:
            raise InputError(
                f"{sheet.source}: both the columns {name!r} and {twice[0]!r} give {twice[0]!r}; drop one"
            )
        truths |= {atom: (name, truth) for atom, truth in options.items()}
        choices[name] = tuple(options)
        unseen += [atom for atom, truth in options.items() if not truth[present].any()]
    return Table(sheet, seen, truths, choices, tuple(unseen))


def _truths(sheet: Sheet, name: str) -> Array:
    texts = sheet.columns[name].texts
    for code, text in enumerate(texts):
        if number(text) not in (0, 1):
            cause = (
                f"{shown(text)} is not 0/1, true/false or yes/no; "
                f"correct it, or write {name}=VALUE in the rules if the column has other values"
            )
            raise sheet.error(name, code, cause if text else _EMPTY)
    return np.array([number(text) == 1 for text in texts])


def _options(sheet: Sheet, name: str, asked: dict[str, str], present: Array) -> dict[str, Array]:
    """Give an atom to each value that is asked for or present, with the distinct cells that spell it."""
    texts = sheet.columns[name].texts
    meaning = _meaning(texts)
    _require_values(sheet, name, list(asked.values()), meaning)
    atoms: dict[Decimal | str, str] = {}
    for atom, value in asked.items():
        if (other := atoms.setdefault(meaning(value), atom)) != atom:
            raise InputError(f"{other!r} and {atom!r} are the same value in {sheet.source}; use one spelling")
    meanings = list(map(meaning, texts))
    others: dict[Decimal | str, str] = {}
    for code in np.flatnonzero(present).tolist():
        if meanings[code] not in atoms:
            others.setdefault(meanings[code], f"{name}={texts[code]}")
    if len(others) + len(atoms) > MAX_VALUES:
        raise LimitError(
            f"the column {name!r} of {sheet.source} has more than {MAX_VALUES:,} values; group them"
        )
    atoms |= dict(sorted(others.items(), key=lambda item: item[1]))
    return {atom: np.array([value == other for other in meanings]) for value, atom in atoms.items()}


def _require_values(
    sheet: Sheet, name: str, named: list[str], meaning: Callable[[str], Decimal | str]
) -> None:
    """Any text could be one more value, so refuse those that are more likely to be something else."""
    known = set(map(meaning, named))
    folded = {value.casefold(): value for value in named}
    garbled = {text: value for value in named for text in garblings(value)}
    for code, text in enumerate(sheet.columns[name].texts):
        if not text:
            raise sheet.error(name, code, _EMPTY)
        if meaning(text) in known:
            continue
        if cause := doubt(text, name):
            cause += "; correct or delete the row"
        elif similar := folded.get(text.casefold()):
            cause = f"differs only in case from the rules' {shown(similar)}; spell them alike"
        elif similar := garbled.get(text):
            cause = f"looks like the rules' {shown(similar)} in another encoding; save the table as UTF-8"
        else:
            continue
        raise sheet.error(name, code, f"{shown(text)} {cause}, or name it in a rule if it is a value")


def _meaning(texts: Sequence[str]) -> Callable[[str], Decimal | str]:
    """In a column of truths, yes is 1. In one of numbers, 2.0 is 2. Any other is compared as text."""
    numbers = list(map(number, texts))
    truths = all(value in (0, 1) for value in numbers)
    numeric = all(value is not None for value in numbers)

    def meaning(text: str) -> Decimal | str:
        if is_word_of_truth(text) and not truths:
            return text.lower()
        # 2,000 may be thousands, so it is not taken for 2.
        plain = numeric and not ("," in text and may_be_thousands(text))
        return value if plain and (value := number(text)) is not None else text

    return meaning


def _row_counts(sheet: Sheet, counts: Any) -> Array:
    """Add up the counts of equal rows, in Python's integers where int64 could wrap around."""
    distinct = len(sheet.firsts)
    if counts is None:
        return np.bincount(sheet.groups, minlength=distinct)
    if isinstance(counts, str):
        texts, codes = sheet.columns[counts]
        column = Column(texts, codes[sheet.groups])
    else:
        column = as_column(counts, "the counts, if not the name of a column,")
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
                raise sheet.error(counts, code, cause if text else _EMPTY)
            raise EntryError(f"row {np.argmax(column.codes == code)} (counting from 0): {cause}")
        whole.append(int(value))
    dtype = np.int64 if max(whole, default=0) * len(sheet.groups) < 2**63 else object
    totals = np.zeros(distinct, dtype)
    np.add.at(totals, sheet.groups, np.array(whole, dtype)[column.codes])
    return totals

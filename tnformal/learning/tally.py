"""A table enters Section 6 only through the number of its rows that satisfy each rule."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tnformal.engine import Array
from tnformal.formats.tables.atoms import Table
from tnformal.formats.tables.cells import shown
from tnformal.hybrid.rules.rule import Rule
from tnformal.hybrid.rules.rules_file import Rules, rule_place
from tnformal.logical import holds

_ROWS_AT_ONCE = 2**16
_CELLS_SHOWN = 8


class Breach(NamedTuple):
    """The first row that breaks a hard rule. `row` counts the rows of data from 0; a file's has a `line`."""

    rule: Rule
    row: int
    line: int | None
    message: str


class Tally(NamedTuple):
    truths: Array  # a row for each distinct row that was seen, and a column for each rule
    means: list[Fraction]
    rows: int
    breach: Breach | None


def count_rows(rules: Rules, table: Table) -> Tally:
    seen = np.flatnonzero(table.counts)
    counts = table.counts[seen]
    truths = np.empty((len(rules), len(seen)), bool)
    names = rules.atoms
    for start in range(0, len(seen), _ROWS_AT_ONCE):
        part = slice(start, start + _ROWS_AT_ONCE)
        state = {name: table.values(name, seen[part]) for name in names}
        for k, rule in enumerate(rules):
            truths[k, part] = holds(rule.formula, state)
    total = int(counts.sum())
    means = [Fraction(int(counts[truth].sum()), total) for truth in truths]
    broken = [(int(truths[k].argmin()), k) for k, rule in enumerate(rules) if rule.hard and means[k] < 1]
    if not broken:
        return Tally(truths.T, means, total, None)
    first, k = min(broken)
    return Tally(truths.T, means, total, _breach(rules, k, table, seen.item(first), total * (1 - means[k])))


def _breach(rules: Rules, position: int, table: Table, row: int, times: Fraction) -> Breach:
    rule, sheet = rules[position], table.sheet
    cells = [f"{name} is {shown(text)}" for name, text in table.cells(rule.formula.atoms, row).items()]
    written = rule.text if len(rule.text) <= 200 else rule.formula.label
    origin = rule_place(rules, rule)
    message = f"{sheet.place(row)} breaks the hard rule `{written}`" + (f" ({origin})" if origin else "")
    if cells:
        message += ": " + ", ".join(cells[:_CELLS_SHOWN]) + (", ..." if len(cells) > _CELLS_SHOWN else "")
    if times > 1:
        message += f"; {int(times):,} rows break it in all"
    return Breach(
        rule, sheet.firsts.item(row), None if sheet.lines is None else sheet.lines.item(row), message
    )

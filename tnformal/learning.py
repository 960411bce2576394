"""Rules meet data. A table enters Section 6 only through the number of its rows that satisfy each rule."""

import math
import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tnformal.engine.entries import Array
from tnformal.errors import HypothesisError
from tnformal.formats import load_rules
from tnformal.formats.cells import shown
from tnformal.formats.tables import Table, read_table
from tnformal.formats.text import FilePath, suffix
from tnformal.hybrid.fitting import MAX_ITERATIONS, TOLERANCE, Fit, fit_means
from tnformal.hybrid.likelihood import loss
from tnformal.hybrid.rules import Rule, Rules, parse_rules, rule_place
from tnformal.logical import atoms, exactly_one, holds
from tnformal.logical.formula import Formulas, as_formulas

RulesLike: TypeAlias = Rules | FilePath | Formulas
"""Rules, the path of their file, or formulas, which count as `?` rules."""

_UNFINISHED = "# tnformal fit did not converge: "
_UNFINISHED_LINE = re.compile(rf"^{_UNFINISHED}.*\n?", re.MULTILINE)
_ROWS_AT_ONCE = 2**16
_CELLS_SHOWN = 8


@dataclass(frozen=True, repr=False)
class TableFit(Fit):
    """A `Fit`, and what the table had to do with it.

    Attributes
    ----------
    rows
        The number of rows, with their counts.
    added
        The rules at the end of `rules` that say of a text column that it has exactly one value.
    unseen
        The atoms `column=value` of the rules that hold in no row, perhaps for a slip in the spelling.
    """

    rows: int
    added: tuple[Rule, ...]
    unseen: tuple[str, ...]

    def __repr__(self) -> str:
        return (
            f"<TableFit: rules {len(self.rules)}, hard {len(self.rules.hard)}, rows {self.rows:,}, "
            f"mean log-likelihood {self.mean_log_likelihood:.6f}, {self.reason or 'converged'}>"
        )


class Breach(NamedTuple):
    """The first row that breaks a hard rule. `row` counts the rows of data from 0; a file's has a `line`."""

    rule: Rule
    row: int
    line: int | None
    message: str


class Assessment(NamedTuple):
    """The score of a table, which is minus infinity if there is a `breach`."""

    mean_log_likelihood: float
    rows: int
    breach: Breach | None
    unseen: tuple[str, ...]


def fit(
    rules: RulesLike,
    data: Any,
    *,
    counts: Any = None,
    method: str = "lbfgs",
    l2: float = 0.0,
    keep_soft: bool = False,
    refit: bool = False,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
    progress: Callable[[float], None] | None = None,
) -> TableFit:
    """Decide the `?` rules from a table: hard if it never or always breaks one, else the likeliest weight.

    Look at `converged` and `reason` in the result. The options after `counts` are those of `fit_means`.

    Parameters
    ----------
    rules
        `Rules`, the path of their file, or a list of formulas, which count as `?` rules.
    data
        The path of a CSV file, a 2-D array with the columns x0, x1, ..., a mapping of columns or a data
        frame. The atom `paid` is a column of truth values, and `account=A1` is one value of any column.
    counts
        How often each row was seen: the name of a column, or a whole number for each row.

    Raises
    ------
    HypothesisError
        If a row breaks a hard rule.
    InputError
        With row and column, if a cell that the rules use is empty or unreadable.

    Examples
    --------
    >>> fitted = fit(["paid"], {"paid": ["yes", "no"]}, counts=[3, 1])
    >>> fitted.converged, round(math.exp(fitted.rules[0].weight), 6)
    (True, 3.0)
    """
    given = _as_rules(rules)
    table = read_table(data, given.atoms, counts)
    tally = _tally(given, table)
    if tally.breach:
        fix = "Correct the row, or write `?:` before the rule to give it a weight."
        raise HypothesisError(f"{tally.breach.message}\n{fix}")
    complete = given.decided([*given, *_exclusions(given, table)])
    extra = len(complete) - len(given)
    result = fit_means(
        complete,
        [*tally.means, *[1] * extra],
        rows=np.pad(tally.truths, [(0, 0), (0, extra)], constant_values=True),
        method=method,
        l2=l2,
        keep_soft=keep_soft,
        refit=refit,
        tolerance=tolerance,
        max_iterations=max_iterations,
        progress=progress,
    )
    # A run with no weight to find has not mended those that an earlier one left unfinished.
    worked = refit or any(rule.undecided for rule in given)
    decided = _marked(result.rules, result.reason) if worked else result.rules
    fields: dict[str, Any] = vars(result) | {"rules": decided}
    return TableFit(**fields, rows=tally.rows, added=decided[len(given) :], unseen=table.unseen)


def score(rules: Rules | FilePath, data: Any, *, counts: Any = None) -> float:
    """Return the mean log-likelihood of a table in nats, or minus infinity if a row breaks a hard rule.

    It is that of the atoms of the rules, so other columns do not count. `data` and `counts` are as for `fit`.

    >>> round(math.exp(score(parse_rules("a or b"), {"a": [1, 0], "b": [1, 1]})), 6)
    0.333333
    """
    return assess(rules, data, counts).mean_log_likelihood


def assess(rules: RulesLike, data: Any, counts: Any) -> Assessment:
    """Score a table, and find its first impossible row."""
    given = _as_rules(rules)
    model = given.model()
    table = read_table(data, given.atoms, counts)
    tally = _tally(given, table)
    value = -math.inf if tally.breach else 0.0 - float(loss(model, tally.means))
    return Assessment(value, tally.rows, tally.breach, table.unseen)


class _Tally(NamedTuple):
    truths: Array  # a row for each distinct row that was seen, and a column for each rule
    means: list[Fraction]
    rows: int
    breach: Breach | None


def _as_rules(rules: RulesLike) -> Rules:
    if isinstance(rules, Rules):
        return rules
    if isinstance(rules, os.PathLike) or (isinstance(rules, str) and _names_a_file(rules)):
        return load_rules(rules)
    return parse_rules("".join(f"?: {formula}\n" for formula in as_formulas(rules)))


def _names_a_file(text: str) -> bool:
    return suffix(text) in (".rules", ".yaml", ".yml", ".txt") or os.path.isfile(text)


def _tally(rules: Rules, table: Table) -> _Tally:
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
        return _Tally(truths.T, means, total, None)
    first, k = min(broken)
    return _Tally(truths.T, means, total, _breach(rules, k, table, seen.item(first), total * (1 - means[k])))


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


def _exclusions(rules: Rules, table: Table) -> Iterator[Rule]:
    """Yield the hard rule of each text column that the rules do not have yet."""
    stated = [set(rule.formula.arguments) for rule in rules.hard if rule.formula.connective == "exactly_one"]
    for column, names in table.choices.items():
        if set(options := atoms(names)) not in stated:
            yield Rule(exactly_one(options), hard=True, comment=f"the values of the column {column}")


def _marked(rules: Rules, reason: str | None) -> Rules:
    """End the rules with a comment if they are unfinished, in place of any earlier one."""
    text = _UNFINISHED_LINE.sub("", str(rules))
    if reason:
        text = text.removesuffix("\n") + f"\n{_UNFINISHED}{' '.join(reason.split())}\n"
    return rules if text == str(rules) else parse_rules(text, rules.name)

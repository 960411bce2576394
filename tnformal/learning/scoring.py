"""The likelihood of a table under rules."""

import math
from typing import Any, NamedTuple

from tnformal.formats.tables.atoms import read_table
from tnformal.formats.text import FilePath
from tnformal.hybrid.likelihood import loss
from tnformal.hybrid.rules.rules_file import Rules
from tnformal.learning.arguments import RulesLike, as_rules
from tnformal.learning.tally import Breach, count_rows


class Assessment(NamedTuple):
    """The score of a table, which is minus infinity if there is a `breach`."""

    mean_log_likelihood: float
    rows: int
    breach: Breach | None
    unseen: tuple[str, ...]


def score(rules: Rules | FilePath, data: Any, *, counts: Any = None, sheet: str | None = None) -> float:
    """Return the mean log-likelihood of a table in nats, or minus infinity if a row breaks a hard rule.

    It is that of the atoms of the rules, so other columns do not count. The arguments are as for `fit`.

    >>> from tnformal import parse_rules
    >>> round(math.exp(score(parse_rules("a or b"), {"a": [1, 0], "b": [1, 1]})), 6)
    0.333333
    """
    return assess(rules, data, counts, sheet).mean_log_likelihood


def assess(rules: RulesLike, data: Any, counts: Any, sheet: str | None) -> Assessment:
    """Score a table, and find its first impossible row."""
    given = as_rules(rules)
    model = given.model()
    table = read_table(data, given.atoms, counts, sheet)
    tally = count_rows(given, table)
    value = -math.inf if tally.breach else 0.0 - float(loss(model, tally.means))
    return Assessment(value, tally.rows, tally.breach, table.unseen)

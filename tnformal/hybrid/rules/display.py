"""Rules as an HTML table for a notebook."""

from collections.abc import Sequence

from tnformal.foundations.display import MAX_ROWS, counted, cut_note, entry_text, table_html, text_html
from tnformal.hybrid.rules.rule import Rule


def rules_html(rules: Sequence[Rule]) -> str:
    """List each rule with its weight, and with its comment if any rule has one."""
    shown = rules[:MAX_ROWS]
    rows = [
        [
            "hard" if rule.hard else "?" if rule.undecided else entry_text(rule.weight),
            rule.formula._repr_html_(),
            text_html(rule.comment, 120),
        ]
        for rule in shown
    ]
    head = ["weight", "formula", "comment"][: 2 + any(rule.comment for rule in shown)]
    caption = counted(len(rules), "rule") + cut_note(len(rules))
    return table_html(caption, head, (row[: len(head)] for row in rows), len(head))

"""Hybrid Logic Networks and rules as HTML tables for a notebook."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tnformal.foundations.display import MAX_ROWS, counted, cut_note, entry_text, table_html, text_html
from tnformal.logical.display import formula_html

if TYPE_CHECKING:
    from tnformal.hybrid.hybrid_logic_network import HybridLogicNetwork
    from tnformal.hybrid.rules import Rules


def model_html(model: HybridLogicNetwork) -> str:
    """List each formula with its hard value or its weight."""
    rows = [
        [formula_html(formula), f"hard, {'true' if model.hard[k] else 'false'}", ""]
        if k in model.hard
        else [formula_html(formula), "soft", text_html(entry_text(model.weights[k]))]
        for k, formula in enumerate(model.formulas[:MAX_ROWS])
    ]
    total = len(model.formulas)
    caption = f"Hybrid Logic Network of {counted(total, 'formula')} on {counted(len(model.atoms), 'atom')}"
    return table_html(caption + cut_note(total), ["formula", "activation", "weight"], rows, 2)


def rules_html(rules: Rules) -> str:
    """List each rule with its weight, and with its comment if any rule has one."""
    shown = rules[:MAX_ROWS]
    rows = [
        [
            "hard" if rule.hard else "?" if rule.undecided else entry_text(rule.weight),
            formula_html(rule.formula),
            text_html(rule.comment, 120),
        ]
        for rule in shown
    ]
    head = ["weight", "formula", "comment"][: 2 + any(rule.comment for rule in shown)]
    caption = counted(len(rules), "rule") + cut_note(len(rules))
    return table_html(caption, head, (row[: len(head)] for row in rows), len(head))

"""A Hybrid Logic Network as an HTML table for a notebook."""

from collections.abc import Mapping, Sequence

from tnformal.engine import Entry
from tnformal.foundations.display import MAX_ROWS, counted, cut_note, entry_text, table_html, text_html
from tnformal.logical import Formula


def model_html(
    formulas: Sequence[Formula], hard: Mapping[int, int], weights: Sequence[Entry], atoms: int
) -> str:
    """List each formula with its hard value or its weight."""
    rows = [
        [formula._repr_html_(), f"hard, {'true' if hard[k] else 'false'}", ""]
        if k in hard
        else [formula._repr_html_(), "soft", text_html(entry_text(weights[k]))]
        for k, formula in enumerate(formulas[:MAX_ROWS])
    ]
    total = len(formulas)
    caption = f"Hybrid Logic Network of {counted(total, 'formula')} on {counted(atoms, 'atom')}"
    return table_html(caption + cut_note(total), ["formula", "activation", "weight"], rows, 2)

"""Tensors and networks as HTML tables for a notebook. They set no colour, so they suit light and dark."""

import html
import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Protocol

from tnformal.engine import Array, Entry
from tnformal.foundations.variable import Variable

MAX_ROWS, MAX_COLUMNS = 32, 12
"""How much of a table is shown. The caption says what is left out."""

_CELL = "padding:.15em .7em;text-align:{};border-bottom:1px solid #8885"
_AS_TEXT = "font:inherit;color:inherit;background:none;border:0;padding:0"


class Labelled(Protocol):
    """What is shown of a tensor."""

    values: Array
    variables: tuple[Variable, ...]
    names: tuple[str, ...]
    outputs: tuple[str, ...]


def plain(value: object, limit: int = 40) -> str:
    r"""Write a name on one line, with escapes for what cannot be printed, and without its middle if long.

    >>> print(plain("a\tb"), plain("temperature at noon", 9))
    a\tb temp…noon
    """
    text = str(value)
    if len(text) > limit:
        text = text[: limit // 2].rstrip() + "…" + text[-((limit - 1) // 2) :].lstrip()
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def text_html(value: object, limit: int = 40) -> str:
    """Write a user's text so that it is read neither as markup nor as mathematics."""
    text = html.escape(plain(value, limit))
    # Typesetters of mathematics skip code.
    return f'<code style="{_AS_TEXT}">{text}</code>' if "$" in text or "\\" in text else text


def entry_text(entry: Entry, digits: int = 6) -> str:
    """Write an entry exactly where that is short, and otherwise to so many digits.

    >>> entry_text(Fraction(1, 3)), entry_text(2**100), entry_text(0.1 + 0.2)
    ('1/3', '≈1.26765e+30', '0.3')
    """
    if isinstance(entry, float):
        return f"{entry:.{digits}g}"
    if isinstance(entry, int | Fraction) and abs(entry.numerator) * entry.denominator < 10**20:
        return str(entry)
    from mpmath import mpf, nstr

    if isinstance(entry, int | Fraction):
        return f"≈{nstr(mpf(entry.numerator) / entry.denominator, digits)}"
    if isinstance(entry, mpf) or getattr(entry, "is_Float", False):
        return str(nstr(mpf(entry), digits))
    return str(entry).replace("**", "^").replace("*", "·")


def table_html(caption: str, head: Sequence[str], rows: Iterable[Sequence[str]], left: int) -> str:
    """Lay out cells that are HTML already. The first `left` columns are set left, the others right."""

    def row(tag: str, cells: Sequence[str]) -> str:
        styles = (_CELL.format("left" if k < left else "right") for k in itertools.count())
        written = (
            f'<{tag} style="{style}">{cell}</{tag}>' for cell, style in zip(cells, styles, strict=False)
        )
        return f"<tr>{''.join(written)}</tr>"

    return (
        f'<div style="overflow-x:auto"><div style="font-size:.9em;opacity:.8">{caption}</div>'
        '<table style="border-collapse:collapse;width:auto;margin:.2em 0;color:inherit">'
        f"<thead>{row('th', head)}</thead><tbody>{''.join(row('td', cells) for cells in rows)}</tbody>"
        "</table></div>"
    )


def counted(number: int, noun: str) -> str:
    """Write a number with its noun in the singular or the plural."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def cut_note(total: int, shown: int = MAX_ROWS, noun: str = "rows") -> str:
    """Return what a caption adds if the table is cut."""
    return f"; the first {shown} of {total:,} {noun}" if total > shown else ""


def tensor_html(tensor: Labelled) -> str:
    """Give the last variable the columns, and each joint state of the others a row."""
    if not tensor.names:
        return table_html("Tensor without variables", ["entry"], [[_entry_html(tensor.values.item())]], 0)
    *down, across = tensor.variables
    states = across.states[:MAX_COLUMNS]
    head = [text_html(variable.name) for variable in down]
    head += [f"{text_html(across.name)}&nbsp;=&nbsp;{text_html(state)}" for state in states]
    positions = itertools.product(*(range(min(variable.dimension, MAX_ROWS)) for variable in down))
    rows = (
        [text_html(variable.states[k]) for variable, k in zip(down, position, strict=True)]
        + [_entry_html(entry) for entry in tensor.values[position][:MAX_COLUMNS].tolist()]
        for position in itertools.islice(positions, MAX_ROWS)
    )
    caption = f"Tensor on {_scope_html(tensor)}" + cut_note(math.prod(tensor.values.shape[:-1]))
    return table_html(caption + cut_note(across.dimension, MAX_COLUMNS, "columns"), head, rows, len(down))


def network_html(
    network: Mapping[Any, Labelled],
    variables: int,
    kind: str = "Tensor network",
    evidence: Sequence[Labelled] = (),
) -> str:
    """List the tensors with their variables and shapes, after any evidence."""
    rows = [["<i>evidence</i>", text_html(_observation(seen), 80), ""] for seen in evidence[:MAX_ROWS]]
    for key, tensor in itertools.islice(network.items(), MAX_ROWS - len(rows)):
        name = " ".join(map(str, key)) if isinstance(key, tuple) else key
        rows.append([text_html(name), _scope_html(tensor), " × ".join(map(str, tensor.values.shape))])
    caption = f"{kind} of {counted(len(network), 'tensor')} on {counted(variables, 'variable')}"
    return table_html(
        caption + cut_note(len(network) + len(evidence)), ["edge", "variables", "shape"], rows, 2
    )


def _observation(vector: Labelled) -> str:
    """Say what a vector of evidence tells of its variable."""
    (name,), states, (possible,) = vector.names, vector.variables[0].states, vector.values.nonzero()
    return f"{name} = {states[possible[0]]}" if len(possible) == 1 else f"likelihood of {name}"


def _entry_html(entry: Entry) -> str:
    return text_html(entry_text(entry), 80)


def _scope_html(tensor: Labelled) -> str:
    inputs = ", ".join(text_html(name) for name in tensor.names if name not in tensor.outputs)
    return f"{inputs} → {', '.join(map(text_html, tensor.outputs))}".lstrip() if tensor.outputs else inputs

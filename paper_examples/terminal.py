"""Plain text that fits the terminal and survives its encoding, for the examples and the commands."""

import re
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import TextIO

_GAP = "  "
_GLUE = "\0"  # `printable` leaves none in a cell
_BRACKETS = re.compile(r"\[[^][]*\]|\([^()]*\)(: \w+)?")
_SIGNS = {"¬": "~", "∧": "&", "∨": "|", "⊕": "^", "→": "->", "↔": "<->", "×": "x", "−": "-", "…": "..."}


def width() -> int:
    """The number of columns to fill: the terminal's, or 80 in a pipe."""
    return max(shutil.get_terminal_size().columns, 40)


def printable(text: str, stream: TextIO | None = None) -> str:
    """Spell out control characters, and whatever the stream (by default standard output) cannot encode."""
    encoding = getattr(stream or sys.stdout, "encoding", None) or "utf-8"
    if text.isascii() and text.isprintable():
        return text
    return "".join(_printable_character(character, encoding) for character in text)


def paragraph(text: str) -> str:
    """Wrap a text to the width of the terminal."""
    return textwrap.fill(printable(text), width(), break_on_hyphens=False)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Lay out rows in columns, and wrap long cells. A header of empty strings is left out.

    >>> print(table(["name", "value"], [["[bold]", "1"]]))
    name    value
    [bold]  1
    """
    # rich's own Table takes seconds for the marginals of a large model.
    from rich.cells import cell_len

    grid = [[printable(cell.replace("\n", " ")) for cell in row] for row in [header, *rows] if any(row)]
    widths = [min(max(map(cell_len, column)), width()) for column in zip(*grid, strict=True)]
    while sum(widths) + len(_GAP) * (len(widths) - 1) > width() and max(widths) > 1:
        widths[widths.index(max(widths))] -= 1
    lines = []
    for row in grid:
        for parts in zip_longest(*map(_wrap, row, widths), fillvalue=""):
            padded = (part + " " * (room - cell_len(part)) for part, room in zip(parts, widths, strict=True))
            lines.append(_GAP.join(padded).rstrip())
    return "\n".join(lines)


def _wrap(cell: str, room: int) -> list[str]:
    """Break a cell into lines, but not inside short brackets, so that a matrix breaks between its rows."""
    if len(cell) <= room:
        return [cell]
    glued = _BRACKETS.sub(lambda m: m[0].replace(" ", _GLUE) if len(m[0]) < room - 3 else m[0], cell)
    return [line.replace(_GLUE, " ") for line in textwrap.wrap(glued, room, break_on_hyphens=False)]


def _printable_character(character: str, encoding: str) -> str:
    if character == "\n" or (character.isprintable() and character.encode(encoding, "ignore")):
        return character
    return _SIGNS.get(character) or _greek_name(character) or ascii(character)[1:-1]


def _greek_name(character: str) -> str | None:
    match unicodedata.name(character, "").split():
        case ["GREEK", "SMALL", "LETTER", name]:
            return name.lower()
        case ["GREEK", "CAPITAL", "LETTER", name]:
            return name.title()
    return None

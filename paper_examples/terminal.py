"""Plain text that fits the terminal and survives its encoding, for the examples and the commands."""

import io
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from typing import TextIO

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
    """Lay out rows in columns, and wrap long cells. Cells are never read as markup.

    >>> print(table(["name", "value"], [["[bold]", "1"]]))
    name    value
    [bold]  1
    """
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    columns = [Column(Text(printable(title)), overflow="fold") for title in header]
    grid = Table(*columns, box=None, pad_edge=False, show_header=any(header))
    for row in rows:
        grid.add_row(*(Text(printable(cell)) for cell in row))
    page = io.StringIO()
    Console(file=page, width=width(), height=25, color_system=None, force_jupyter=False).print(grid)
    return "\n".join(line.rstrip() for line in page.getvalue().splitlines())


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

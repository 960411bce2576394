"""The start of a Sudoku as text: a board such as `1.32/.2../..4./43..`, or a list of atoms."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from paper_examples.parameters.values import natural, unbracketed
from paper_examples.sudoku import Atom, board_of, start_of

_ATOM_LENGTH = 5  # no board has rows of this length


class Start(NamedTuple):
    """The given atoms, and the block size if they came on a board."""

    atoms: tuple[Atom, ...]
    n: int | None = None


def read_start(text: str) -> Start:
    """Read rows between slashes, in brackets, or all in one line. An empty cell is a dot or 0.

    >>> read_start("..../..../..../...2")
    Start(atoms=((1, 1, 1, 1, 1),), n=2)
    """
    inside = unbracketed(text)
    if not inside:
        return Start(())
    rows = [_cells(row.strip()) for row in re.split(r"[/;\n]|(?<=[])])\s*,?\s*(?=[\[(])", inside)]
    if all(len(row) == _ATOM_LENGTH for row in rows) and "," in inside:
        return Start(tuple(sorted(set(map(tuple, rows)))))
    if len(rows) == 1:
        side = math.isqrt(len(rows[0])) or 1
        rows = [rows[0][k : k + side] for k in range(0, len(rows[0]), side)] or rows
    return Start(tuple(start_of(rows)), math.isqrt(len(rows)))


def written_start(n: int, atoms: Sequence[Atom]) -> str:
    """Write a board, or the atoms if two of them share a cell."""
    board = board_of(n, atoms)
    if set(start_of(board)) != set(atoms):
        return str(list(atoms)).replace(" ", "")
    separator = "," if n > 3 else ""
    return "/".join(separator.join(str(number or ".") for number in row) for row in board)


def _cells(row: str) -> list[int]:
    row = unbracketed(row)
    words = re.split(r"\s*,\s*", row) if "," in row else list("".join(row.split()))
    return [0 if word == "." else natural(word) for word in words]

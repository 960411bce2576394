"""The Sudoku of Examples 19, 21 and 22, for any block size n and any start.

The atom (r0, r1, c0, c1, i) says that the number i + 1 stands in row r0 n + r1 and column c0 n + c1.
"""

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import tnformal as tn
from tnformal.errors import InputError, LimitError
from tnformal.logical import exactly_one_cp

Atom: TypeAlias = tuple[int, ...]
Rules: TypeAlias = dict[str, list[Atom]]
"""For each rule, named after its hidden variable, the atoms of which exactly one holds."""

START: tuple[Atom, ...] = (
    (0, 0, 0, 0, 0),
    (0, 0, 1, 0, 2),
    (0, 0, 1, 1, 1),
    (0, 1, 0, 1, 1),
    (1, 0, 1, 0, 3),
    (1, 1, 0, 0, 3),
    (1, 1, 0, 1, 2),
)
SOLUTION = [[1, 4, 3, 2], [3, 2, 1, 4], [2, 1, 4, 3], [4, 3, 2, 1]]
MAX_BLOCK_SIZE = 6

# The indices that a rule fixes fill its name; it ranges over those shown as a colon.
POSITION = "I({0},{1},{2},{3},:)"
ROW = "I({0},{1},:,:,{4})"
COLUMN = "I(:,:,{2},{3},{4})"
SQUARE = "I({0},:,{2},:,{4})"


class Board(list[list[int]]):
    """Rows of numbers, with 0 for an empty cell, which a notebook draws as a grid."""

    def _repr_html_(self) -> str:
        n = math.isqrt(len(self))

        def cell(row: int, column: int) -> str:
            top, left = (1 if k % n else 2 for k in (row, column))
            lines = f"border: solid currentColor; border-width: {top}px 1px 1px {left}px"
            size = "width: 2em; height: 2em; padding: 0; text-align: center; vertical-align: middle"
            return f'<td style="{lines}; {size}">{self[row][column] or ""}</td>'

        rows = "".join(f"<tr>{''.join(cell(r, c) for c in range(n * n))}</tr>" for r in range(n * n))
        frame = "border: 2px solid currentColor; border-collapse: collapse; width: auto; margin: 0.2em 0"
        return f'<table class="board" style="{frame}">{rows}</table>'


def atoms(n: int) -> list[Atom]:
    """Return the n^6 atoms."""
    if not isinstance(n, int) or n < 1:
        raise InputError(f"the block size n must be a positive integer, not {n!r}")
    if n > MAX_BLOCK_SIZE:
        raise LimitError(f"the block size {n} is past the limit of {MAX_BLOCK_SIZE}; a board has n^6 atoms")
    return list(itertools.product(*[range(n)] * 4, range(n * n)))


def atom_name(atom: Atom) -> str:
    """Return the name of an atom's variable."""
    return "X({},{},{},{},{})".format(*atom)


def rules(n: int, kinds: Sequence[str] = (POSITION, ROW, COLUMN, SQUARE)) -> Rules:
    """Return the n^4 rules of each kind."""
    found: Rules = {}
    for atom, kind in itertools.product(atoms(n), kinds):
        found.setdefault(kind.format(*atom), []).append(atom)
    return found


def givens(n: int, start: Iterable[Atom]) -> frozenset[Atom]:
    """Return `start` as a set, and refuse what is no atom of this board."""
    known = {atom: atom for atom in atoms(n)}
    if not isinstance(start, Iterable):
        raise InputError(f"the start must be a list of atoms (r0, r1, c0, c1, i), not {start!r}")
    found = set()
    for atom in start:
        try:
            found.add(known[tuple(atom)])
        except (KeyError, TypeError):
            raise InputError(
                f"{atom!r} is no atom (r0, r1, c0, c1, i) with i below {n * n} and the others below {n}"
            ) from None
    return frozenset(found)


def is_printed(n: int, start: Iterable[Atom]) -> bool:
    """Whether this is the paper's puzzle."""
    return n == 2 and set(start) == set(START)


def sudoku_network(n: int = 2, start: Iterable[Atom] = START) -> tn.TensorNetwork:
    """Return the network of Example 21. The key of an edge is the tuple of the names that it holds.

    >>> sudoku_network()
    <TensorNetwork of 320 tensors on 128 variables>
    """
    given = givens(n, start)
    variables = {atom: tn.Variable(atom_name(atom)) for atom in atoms(n)}
    tensors = [tn.Tensor([int(atom not in given), 1], variable) for atom, variable in variables.items()]
    for hidden, members in rules(n).items():
        tensors += exactly_one_cp([variables[atom] for atom in members], hidden)
    return tn.TensorNetwork({tensor.names: tensor for tensor in tensors})


def board_of(n: int, holding: Iterable[Atom]) -> Board:
    """Write atoms into a board, with 0 for an empty cell."""
    board = Board([0] * n**2 for _ in range(n**2))
    for r0, r1, c0, c1, i in sorted(holding):
        board[r0 * n + r1][c0 * n + c1] = i + 1
    return board


def start_of(board: Sequence[Sequence[int]]) -> list[Atom]:
    """Read the atoms off a board, with 0 for an empty cell.

    >>> start_of(board_of(2, START)) == list(START)
    True
    """
    n = math.isqrt(len(board))
    if any(len(row) != n * n for row in [board, *board]):
        raise InputError("a board needs n^2 rows of n^2 cells each, such as 4 or 9")
    cells = [(r, c, number) for r, row in enumerate(board) for c, number in enumerate(row) if number != 0]
    for r, c, number in cells:
        if number not in range(1, n * n + 1):
            raise InputError(f"row {r}, column {c} holds {number!r}, not a number from 0 to {n * n}")
    return [(*divmod(r, n), *divmod(c, n), int(number) - 1) for r, c, number in cells]

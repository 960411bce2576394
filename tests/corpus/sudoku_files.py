"""Reading Sudoku collections, and the network of Example 21 for each puzzle."""

import math

from paper_examples import sudoku


def read_puzzles(path):
    """Return each puzzle as its cells row by row, with 0 for a blank.

    A file has one puzzle a line, or nine lines under each `Grid` heading, or two numbers and then one large
    puzzle whose cells are separated by white space.
    """
    text = path.read_text(encoding="utf-8")
    if text.split()[0].isdigit() and len(text.split()[0]) == 1:
        return [[max(int(word), 0) for word in text.split()[2:]]]
    lines = [line.partition(":")[0].strip() for line in text.splitlines() if not line.startswith("Grid")]
    cells = [int(sign) for sign in "".join(lines).replace(".", "0")]
    return [cells[start : start + 81] for start in range(0, len(cells), 81)]


def block_size(cells):
    return math.isqrt(math.isqrt(len(cells)))


def start(cells):
    side = math.isqrt(len(cells))
    return sudoku.start_of([cells[row * side : (row + 1) * side] for row in range(side)])


def network(cells):
    return sudoku.sudoku_network(block_size(cells), start(cells))


def filled(cells, holds):
    """Return the cells of the board on which the atoms stand whose name `holds`."""
    n = block_size(cells)
    board = sudoku.board_of(n, [atom for atom in sudoku.atoms(n) if holds(sudoku.atom_name(atom))])
    return [number for row in board for number in row]


def entailed(cells, fixed_point):
    return filled(cells, lambda name: fixed_point.states(name) == (1,))

"""Errata C3, C4 and C5: the Sudoku of Examples 19, 21 and 22."""

from collections.abc import Iterator, Sequence
from itertools import permutations, product

import tnformal as tn
from paper_examples import ex22_sudoku_propagation as ex22
from paper_examples.errata.comparison import Comparison
from paper_examples.ex19_sudoku_entailment import knowledge_base, printed_rules
from paper_examples.ex21_sudoku_network import printed_tt
from paper_examples.sudoku import START, board_of, rules, sudoku_network
from tnformal.logical import exactly_one_tt


def solved_boards() -> list[Sequence[Sequence[int]]]:
    """Solve the paper's puzzle by trying every order of each row."""
    rows = [
        [
            row
            for row in permutations(range(1, 5))
            if all(g in (0, n) for g, n in zip(given, row, strict=True))
        ]
        for given in board_of(2, START)
    ]
    columns = [[(r, c) for r in range(4)] for c in range(4)]
    squares = [list(product(down, across)) for down, across in product([(0, 1), (2, 3)], repeat=2)]
    return [
        board
        for board in product(*rows)
        if all(len({board[r][c] for r, c in cells}) == 4 for cells in columns + squares)
    ]


def column_rule() -> Iterator[Comparison]:
    """C3: the printed column rule repeats the row rule."""
    yield Comparison(
        question="How many solutions has the paper's puzzle?",
        reading="the row indices, which the printed formula leaves free, range over all rows",
        printed=tn.contract(knowledge_base(printed_rules(2), frozenset(START))).item(),
        corrected=tn.contract(knowledge_base(rules(2), frozenset(START))).item(),
        right=len(solved_boards()),
        source="trying all boards",
    )


def middle_core() -> Iterator[Comparison]:
    """C4: no atom in the middle of the train can be the one that holds."""
    atoms = ["X0", "X1", "X2"]
    printed, corrected = (
        {state for state, entry in tn.contract(cores(atoms), atoms).items() if entry}
        for cores in (printed_tt, exactly_one_tt)
    )
    yield Comparison(
        question="Which are the models of the TT form on three atoms?",
        printed=printed,
        corrected=corrected,
        right={state for state in product((0, 1), repeat=len(atoms)) if sum(state) == 1},
        source="counting the ones",
    )


def last_messages() -> Iterator[Comparison]:
    """C5: one sender of the last list is no edge, so one cell of the square is not ruled out."""
    network = sudoku_network()
    printed, corrected = (
        ex22.send(network, ex22.BY_POSITION + ex22.BY_ROW + last)[-1].tensor.values.tolist()
        for last in (ex22.BY_SQUARE_AS_PRINTED, ex22.BY_SQUARE)
    )
    is_three = [board[1][0] == 3 for board in solved_boards()]
    yield Comparison(
        question=f"What is the last message, about {ex22.BOTTOM_LEFT}?",
        printed=printed,
        corrected=corrected,
        right=[int(value in is_three) for value in (False, True)],
        source="trying all boards",
    )

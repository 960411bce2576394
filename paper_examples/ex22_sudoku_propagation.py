"""Example 22: solving the Sudoku by message passing.

Twelve messages place the first 3, and Algorithm 3 run to its end fills the board.
"""

import itertools
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import tnformal as tn
from paper_examples import sudoku
from paper_examples.checks import Check, check, misprint
from paper_examples.report import main
from paper_examples.sudoku import START, Atom, atom_name
from tnformal.foundations import Message
from tnformal.logical import constraint_propagation, possible_states

Direction: TypeAlias = tuple[tuple[str, ...], tuple[str, ...]]

# The four cells of the first square, as places for the 3, and the two givens that rule out three of them.
TOP_LEFT, TOP_RIGHT, BOTTOM_LEFT, BOTTOM_RIGHT = (atom_name((0, r, 0, c, 2)) for r in (0, 1) for c in (0, 1))
GIVEN_2, GIVEN_3 = "X(0,1,0,1,1)", "X(0,0,1,0,2)"
POSITION, ROW, SQUARE = "I(0,1,0,1,:)", "I(0,0,:,:,2)", "I(0,:,0,:,2)"

BY_POSITION: list[Direction] = [
    ((GIVEN_2,), (GIVEN_2, POSITION)),
    ((GIVEN_2, POSITION), (BOTTOM_RIGHT, POSITION)),
    ((BOTTOM_RIGHT, POSITION), (BOTTOM_RIGHT, SQUARE)),
]
BY_ROW: list[Direction] = [
    ((GIVEN_3,), (GIVEN_3, ROW)),
    ((GIVEN_3, ROW), (TOP_LEFT, ROW)),
    ((GIVEN_3, ROW), (TOP_RIGHT, ROW)),
    ((TOP_LEFT, ROW), (TOP_LEFT, SQUARE)),
    ((TOP_RIGHT, ROW), (TOP_RIGHT, SQUARE)),
]
BY_SQUARE: list[Direction] = [
    ((BOTTOM_RIGHT, SQUARE), (BOTTOM_LEFT, SQUARE)),
    ((TOP_RIGHT, SQUARE), (BOTTOM_LEFT, SQUARE)),
    ((TOP_LEFT, SQUARE), (BOTTOM_LEFT, SQUARE)),
    ((BOTTOM_LEFT, SQUARE), (BOTTOM_LEFT,)),
]
BY_SQUARE_AS_PRINTED: list[Direction] = [
    *BY_SQUARE[:2],
    ((GIVEN_3, SQUARE), (BOTTOM_LEFT, SQUARE)),
    BY_SQUARE[3],
]


def send(network: tn.TensorNetwork, directions: Sequence[Direction]) -> list[Message]:
    """Run Algorithm 3 along these directions only. One whose sender is no edge carries nothing."""
    directions = [direction for direction in directions if direction[0] in network]
    order = iter(directions)
    messages = constraint_propagation(network, schedule=lambda waiting: waiting.index(next(order)))
    return list(itertools.islice(messages, len(directions)))


def first_deduction(network: tn.TensorNetwork) -> list[Check]:
    """Follow the paper's three lists of messages."""
    directions = BY_POSITION + BY_ROW + BY_SQUARE
    sent = [message.tensor.values.tolist() for message in send(network, directions)]
    as_printed = send(network, BY_POSITION + BY_ROW + BY_SQUARE_AS_PRINTED)
    return [
        check(f"3 messages rule out {BOTTOM_RIGHT}", [1, 0], sent[2]),
        check(f"5 rule out {TOP_LEFT}, {TOP_RIGHT}", [[1, 0], [1, 0]], sent[6:8]),
        misprint(f"4 entail {BOTTOM_LEFT}", "C5", as_printed[-1].tensor.values.tolist(), [0, 1], sent[11]),
    ]


def run(n: int = 2, start: Iterable[Atom] = START) -> list[Check]:
    """Propagate to the fixed point. Another puzzle may be left unfinished, or be refuted."""
    given = sudoku.givens(n, start)
    network = sudoku.sudoku_network(n, given)
    states = possible_states(network, constraint_propagation(network))
    entailed = {atom for atom in sudoku.atoms(n) if states[atom_name(atom)] == (1,)}
    clashes = sum(len(entailed.intersection(members)) > 1 for members in sudoku.rules(n).values())
    refuted = not any(states.values())
    checks = [
        check("the start is entailed, or refuted", True, given <= entailed or refuted),
        check("rules with two entailed atoms", 0, clashes),
    ]
    if not sudoku.is_printed(n, given):
        return checks
    solution = check("solution by Algorithm 3", sudoku.Board(sudoku.SOLUTION), sudoku.board_of(n, entailed))
    return [*first_deduction(network), solution, *checks]


if __name__ == "__main__":
    main(run)

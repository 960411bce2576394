import pytest

from paper_examples import ex19_sudoku_entailment as ex19
from paper_examples import ex21_sudoku_network as ex21
from paper_examples import ex22_sudoku_propagation as ex22
from paper_examples import sudoku
from tnformal.errors import InputError, LimitError

STARTS = {
    "one solution": (sudoku.start_of([[0, 0, 0, 3], [0, 4, 0, 0], [0, 0, 3, 2], [0, 0, 0, 0]]), 1),
    "two solutions": (sudoku.start_of([[0, 0, 3, 4], [3, 4, 1, 2], [0, 0, 4, 3], [4, 3, 2, 1]]), 2),
    "a clash": (sudoku.start_of([[1, 1, 3, 4], [3, 4, 0, 2], [0, 0, 4, 3], [4, 3, 2, 1]]), 0),
}


@pytest.mark.parametrize("case", STARTS)
def test_other_starts(case):
    start, solutions = STARTS[case]
    assert {sum(counts) for counts in ex19.model_counts(2, frozenset(start)).values()} == {solutions}
    assert ex19.first_model_counts(2, frozenset(start)) == ex19.model_counts(2, frozenset(start))
    assert all(check.ok for example in (ex19, ex21, ex22) for check in example.run(2, start))


@pytest.mark.parametrize("example", [ex19, ex21, ex22])
def test_the_board_of_one_cell(example):
    assert all(check.ok for check in example.run(1, []))


def test_a_nine_by_nine_board():
    full = [[(3 * r + r // 3 + c) % 9 + 1 for c in range(9)] for r in range(9)]
    start = sudoku.start_of([[0 if (r + 2 * c) % 5 == 0 else full[r][c] for c in range(9)] for r in range(9)])
    counts = ex19.model_counts(3, frozenset(start))
    assert sudoku.board_of(3, [atom for atom in counts if counts[atom] == [0, 1]]) == full
    assert all(check.ok for check in ex21.run(3, start))


def test_a_board_too_wide_to_contract_is_searched():
    assert all(check.ok for check in ex19.run(3, []))


def test_what_the_misprints_give():
    printed = {c.erratum: c.printed for example in (ex19, ex21) for c in example.run() if c.erratum}
    printed |= {c.erratum: c.printed for c in ex22.first_deduction(sudoku.sudoku_network()) if c.erratum}
    assert printed == {"C3": 8, "C4": (2, 2), "C5": [1, 1]}


@pytest.mark.parametrize(
    ("n", "start", "error", "culprit"),
    [
        (0, [], InputError, "not 0"),
        (2.5, [], InputError, "not 2.5"),
        (100, [], LimitError, "100"),
        (2, [(0, 0, 0, 0, 4)], InputError, "0, 4"),
        (2, [7], InputError, "7 is no atom"),
        (2, None, InputError, "None"),
    ],
)
def test_bad_puzzles_are_refused(n, start, error, culprit):
    with pytest.raises(error, match=culprit):
        sudoku.sudoku_network(n, start)


@pytest.mark.parametrize(("board", "culprit"), [([[1, 2], [2, 1]], "rows"), ([[5, 0, 0, 0]] * 4, "holds 5")])
def test_bad_boards_are_refused(board, culprit):
    with pytest.raises(InputError, match=culprit):
        sudoku.start_of(board)

"""Sudoku collections. An answer has `solution_counts`, and `solutions`: the cells where there is just one."""

import pytest

import tnformal as tn
from tests.corpus import sudoku_files

KIND = "sudoku"
COMPLETED_BY_PROPAGATION = {"euler96.txt": 40}


@pytest.fixture
def path(answer, pytestconfig):
    return pytestconfig.getoption("data") / answer["file"]


def test_solutions_and_propagation(answer, path):
    puzzles, completed = sudoku_files.read_puzzles(path), 0
    for cells, count, solution in zip(puzzles, answer["solution_counts"], answer["solutions"], strict=True):
        network = sudoku_files.network(cells)
        found = [tuple(sudoku_files.filled(cells, state.get)) for state in tn.solutions(network)]
        assert len(found) == len(set(found)) == count
        if solution is not None:
            assert found == [tuple(map(int, solution))]
        deduced = sudoku_files.entailed(cells, tn.propagate(network))
        assert all(
            known in (0, number) for board in found for known, number in zip(deduced, board, strict=True)
        )
        completed += all(deduced)
    if path.name in COMPLETED_BY_PROPAGATION:
        assert completed == COMPLETED_BY_PROPAGATION[path.name]

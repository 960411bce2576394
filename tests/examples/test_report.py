import io
import re
import subprocess
import sys

import pytest

import tnformal as tn
from paper_examples import sudoku
from paper_examples.checks import check, misprint
from paper_examples.generic import check_tensor
from paper_examples.report import Report, checks_table, main
from tnformal import catalog


@pytest.fixture(autouse=True)
def eighty_columns(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


def test_an_example_runs_alone():
    finished = subprocess.run(
        [sys.executable, "-m", catalog.find("ex1").module], capture_output=True, text=True
    )
    assert (finished.returncode, finished.stderr) == (0, "")
    assert finished.stdout.startswith("Example 1:")


def test_a_mismatch_exits_with_1(capsys):
    with pytest.raises(SystemExit, match=r"^1$"):
        main(lambda: [check("rank", 3, 3), check("models", 3, 4)])
    assert capsys.readouterr().out.endswith("models  3      4         MISMATCH\n\n1 of 2 checks agree.\n")


def test_long_values_wrap_and_lose_nothing():
    page = checks_table([check("long " * 30, "7" * 200, "9" * 200)])
    assert max(map(len, page.splitlines())) <= 80
    assert (page.count("long"), page.count("7"), page.count("9"), page.count("MISMATCH")) == (30, 200, 200, 1)


def test_columns_stay_aligned_in_ascii(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding="ascii"))
    assert checks_table([check("¬θ [/b] :x:", 1, 1)]).splitlines() == [
        "check            paper  computed  result",
        "~theta [/b] :x:  1      1         ok",
    ]


def test_a_matrix_breaks_between_its_rows():
    matrix = [[row] * 4 for row in range(9)]
    page = checks_table([check("matrix", matrix, matrix)])
    assert [page.count(str(row)) for row in matrix] == [2] * 9


@pytest.mark.parametrize(("quoted", "cells"), [(True, "rank 2 typo"), (False, "rank as printed 2 typo")])
def test_only_a_value_that_the_paper_has_is_shown_as_the_papers(quoted, cells):
    page = checks_table([misprint("rank", "C4", 2, 3, 3, quoted=quoted)])
    assert page.splitlines()[1].split() == cells.split()


@pytest.mark.parametrize(("size", "shown"), [(2, tn.Tensor([0, 1], "A")), (100, 100)])
def test_a_tensor_is_shown_if_it_fits_and_one_wrong_entry_fails(size, shown):
    tensor, other = tn.Tensor(range(size), "A"), tn.Tensor([7, *range(1, size)], "A")
    assert check_tensor("t", tensor, tensor) == check("t" if size == 2 else "t: equal entries", shown, shown)
    assert not check_tensor("t", tensor, other).ok


@pytest.mark.parametrize(
    ("checks", "message"),
    [([check("rank", 3, 3), check("models", 3, 4)], "models  3      4"), ([], "no checks")],
)
def test_a_report_stops_a_notebook_unless_it_has_checks_and_all_agree(checks, message):
    with pytest.raises(tn.TnformalError, match=message):
        Report(checks)


def test_a_report_shows_names_and_values_as_text():
    html = Report(iter([check("<b>$x$", "a&b", "a&b")]))._repr_html_()
    assert (html.count("&lt;b&gt;$x$"), html.count("a&amp;b"), html.count("<b>")) == (1, 2, 0)
    assert "mathjax_ignore" in html


def test_a_report_draws_boards_and_can_disown_the_paper():
    board = sudoku.board_of(2, sudoku.START)
    html = Report([check("start", board, board)], "expected")._repr_html_()
    cells = "".join(cell or "." for cell in re.findall(r'middle">(\d?)</td>', html))
    assert cells == "1.32.2....4.43.." * 2
    assert "paper" not in html

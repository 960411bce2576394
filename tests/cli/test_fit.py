import json
import math
import shutil
from pathlib import Path

import openpyxl
import pytest

import tnformal as tn

ACCOUNTING = Path(__file__).parents[2] / "examples" / "accounting"


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(rules, data):
        Path("r.rules").write_text(rules)
        Path("d.csv").write_text(data)
        return "r.rules", "d.csv"

    return write


@pytest.fixture
def answer(tnformal):
    def run(*arguments, status=0):
        finished = tnformal(*arguments, "--json")
        assert (finished.status, finished.err) == (status, "")
        return json.loads(finished.out)

    return run


@pytest.mark.parametrize("method", ["lbfgs", "amm"])
def test_the_accounting_example_from_rows_to_verdicts_and_back(answer, tmp_path, monkeypatch, method):
    monkeypatch.chdir(shutil.copytree(ACCOUNTING, tmp_path / "copy"))
    fitted = answer("fit", "accounting.rules", "bookings.csv", "-o", "out.rules", "--method", method)
    hard, soft = fitted["formulas"]
    assert hard == {"formula": "A1 xor A2", "hard": True, "weight": None, "rate": 1, "model_rate": 1}
    assert [soft["weight"], soft["rate"], soft["model_rate"]] == pytest.approx([math.log(3), 0.9, 0.9])
    assert fitted["mean_log_likelihood"] == pytest.approx(0.9 * math.log(0.3) + 0.1 * math.log(0.1))
    assert fitted["losses"][0] == pytest.approx(math.log(4))
    written = Path("accounting.rules").read_text().replace("?:", f"{soft['weight']!r}:")
    assert Path("out.rules").read_text() == written

    assert answer("entails", "out.rules", "A1 -> not A2")["because"] == ["A1 xor A2"]
    assert answer("entails", "out.rules", "F -> A1")["verdict"] == "contingent"
    assert answer("infer", "out.rules", "-e", "F=1")["marginals"]["A1"]["1"] == pytest.approx(0.75)
    scored = answer("score", "out.rules", "bookings.csv")
    assert scored["mean_log_likelihood"] == pytest.approx(fitted["mean_log_likelihood"])

    answer("sample", "out.rules", "-n", 20_000, "--seed", 0, "-o", "drawn.csv.gz")
    again = answer("fit", "out.rules", "drawn.csv.gz", "-o", "out.rules", "--refit")
    standard_error = 1 / math.sqrt(20_000 * 0.9 * 0.1)
    assert 0 < abs(again["formulas"][1]["weight"] - math.log(3)) < 4 * standard_error


def test_a_text_column_survives_fit_sample_and_score(answer, tnformal, files):
    paths = files("?: account=A1", "account;n\nA1;6\n=A2;1\n'-x;1\n")
    fitted = answer("fit", *paths, "-o", "r.rules", "--counts", "n")
    assert [len(fitted[key]) for key in ("formulas", "added")] == [1, 1]
    assert tn.load_rules("r.rules").atoms == ("account=A1", "account=-x", "account==A2")
    rows = answer("sample", "r.rules", "-n", 50, "--seed", 0)["samples"]["account=A1"]
    tnformal("sample", "r.rules", "-n", 50, "--seed", 0, "-o", "drawn.csv")
    expected = sum(math.log(6 / 8 if first else 1 / 8) for first in rows) / 50
    assert answer("score", "r.rules", "drawn.csv")["mean_log_likelihood"] == pytest.approx(expected)


def test_a_fit_that_does_not_converge_says_so_until_one_does(answer, tnformal, files):
    paths = files("?: a\n?: a and b", "a,b\n1,1\n1,1\n0,0\n0,1\n")
    finished = tnformal("fit", *paths, "-o", "r.rules")
    assert finished.status == 1
    assert "not converged: no finite weights exist" in finished.out
    for options in [], ["--refit", "--l2", 0.1, "--max-iterations", 1]:
        answer("fit", *paths, "-o", "r.rules", *options, status=int(bool(options)))
        assert Path("r.rules").read_text().count("did not converge") == 1
    assert answer("fit", *paths, "-o", "r.rules", "--refit", "--l2", 0.1)["converged"]
    assert "#" not in Path("r.rules").read_text()


def test_keep_soft_gives_a_rule_that_always_holds_a_weight(answer, files):
    (rule,) = answer("fit", *files("?: a", "a\n1\n"), "-o", "o.rules", "--keep-soft", "--l2", 0.5)["formulas"]
    assert 1 - rule["model_rate"] == pytest.approx(0.5 * rule["weight"])


def test_a_broken_hard_rule_is_named_with_its_first_row(answer, tnformal, files):
    paths = files("b\na  # always\n", "Title\na,b\n1,1\n\n1,1\nno,1\n1,0\n0,1\n")
    message = "d.csv, line 6 (data row 3) breaks the hard rule `a` (r.rules, line 2): a is 'no'; 2 rows"
    finished = tnformal("fit", *paths, "-o", "r.rules")
    assert finished.status == 2
    assert message in finished.err
    assert Path("r.rules").read_text() == "b\na  # always\n"
    assert message in tnformal("score", *paths).out
    scored = answer("score", *paths)
    assert scored["mean_log_likelihood"] is None
    assert scored["impossible"] == {"row": 3, "line": 6, "rule": "a", "rule_line": 2}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", "d.csv"], "it is an input"),
        (["-o", "out.yaml"], "in .rules"),
        (["-o", "o.rules", "--l2", "nan"], "L2 penalty"),
        (["-o", "o.rules", "--keep-soft"], "L2 penalty"),
        (["-o", "o.rules", "--counts", "cuont"], "did you mean 'count'"),
    ],
)
def test_bad_options_leave_no_file(tnformal, files, options, message):
    finished = tnformal("fit", *files("?: a", "a,count\n1,1\n"), *options)
    assert finished.status == 2
    assert message in finished.err
    assert {path.name: path.read_text() for path in Path().iterdir()} == {
        "r.rules": "?: a",
        "d.csv": "a,count\n1,1\n",
    }


def test_score_needs_weights_and_notes_a_value_that_no_row_has(tnformal, files):
    assert "line 1" in tnformal("score", *files("?: a", "a\n1\n")).err
    assert "no row has c=A9" in tnformal("score", *files("1: c=A9", "c\nA1\n")).out


def test_sheet_chooses_from_a_workbook(tnformal, files):
    rules, _ = files("?: a", "")
    book = openpyxl.Workbook()
    sheet = book.create_sheet("May")
    for cell in "a", "y", "n":
        sheet.append([cell])
    book.save("d.xlsx")
    assert "over 2 rows" in tnformal("fit", rules, "d.xlsx", "--sheet", "May", "-o", "f.rules").out
    assert "-0.693147" in tnformal("score", "f.rules", "d.xlsx", "--sheet", "May").out

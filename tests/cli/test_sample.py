import json
import sys
from collections import Counter

import pytest

import tnformal as tn


@pytest.fixture
def model(tmp_path):
    """Hard `1 or 2`, and weight 2 on `1`."""
    path = tmp_path / "rule.cnf"
    path.write_text("p cnf 2 1\n1 2 0\nc p weight 1 2 0\nc p weight -1 1 0\n")
    return path


@pytest.mark.parametrize("options", [[], ["--memory", "100kB"]])
def test_rows_follow_the_distribution(tnformal, model, options):
    header, *rows = tnformal("sample", model, "-n", 20_000, "--seed", 1, *options).out.splitlines()
    assert (header, len(rows)) == ("1,2", 20_000)
    shares = {row: times / len(rows) for row, times in Counter(rows).items()}
    assert shares == pytest.approx({"0,1": 0.2, "1,0": 0.4, "1,1": 0.4}, abs=0.015)
    assert ";".join(rows).count(";".join(rows[:100])) == 1  # no batch repeats the first


def test_a_seed_gives_the_same_rows_everywhere(tnformal, model, tmp_path, monkeypatch):
    command = "sample", model, "-n", 50, "--seed", 7
    drawn = {name: states.tolist() for name, states in tn.load(model).sample(50, seed=7).items()}
    text = "1,2\n" + "".join(f"{a},{b}\n" for a, b in zip(*drawn.values(), strict=True))
    assert tnformal(*command).out == text != tnformal(*command[:-1], 8).out
    assert json.loads(tnformal(*command, "--json").out) == {
        "rows": 50,
        "seed": 7,
        "samples": drawn,
        "warnings": [],
    }
    assert tnformal(*command, "-o", tmp_path / "rows.csv").status == 0
    assert (tmp_path / "rows.csv").read_text() == text
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert tnformal(*command).out == text


def test_a_fresh_seed_is_reported(tnformal, model):
    first = json.loads(tnformal("sample", model, "-n", 50, "--json").out)
    assert json.loads(tnformal("sample", model, "-n", 50, "--json", "--seed", first["seed"]).out) == first


def test_evidence_holds_in_every_row(tnformal, model):
    assert tnformal("sample", model, "-n", 9, "-e", "1=0").out == "1,2\n" + "0,1\n" * 9
    assert tnformal("sample", model, "-n", 0).out == "1,2\n"


def test_impossible_evidence_writes_nothing(tnformal, model, tmp_path):
    command, old = ("sample", model, "-e", "1=0", "2=0"), tmp_path / "rows.csv"
    old.write_text("old")
    assert tnformal(*command)[:2] == tnformal(*command, "-o", old)[:2] == (2, "")
    assert old.read_text() == "old"


@pytest.mark.parametrize(
    ("options", "status"), [(["-n", -1], 2), (["--seed", "x"], 2), (["-n", 10**9, "--json"], 3)]
)
def test_bad_options_are_refused(tnformal, model, options, status):
    assert tnformal("sample", model, *options)[:2] == (status, "")


def test_the_model_is_not_overwritten(tnformal, model):
    before = model.read_text()
    assert tnformal("sample", model, "-o", model).status == 2
    assert model.read_text() == before


@pytest.mark.parametrize("name", ["rows.xlsx", "rows.ODS", "rows.parquet", "rows.json.gz", "rows.csv.zip"])
def test_csv_is_not_written_under_the_name_of_another_format(tnformal, tmp_path, name):
    (tmp_path / "m.rules").write_text("a or b")
    finished = tnformal("sample", tmp_path / "m.rules", "-o", tmp_path / name)
    assert finished.status == 2
    assert ".csv.gz" in finished.err
    assert not (tmp_path / name).exists()

import json
from importlib import import_module

import numpy as np
import pytest

from paper_examples.checks import check, misprint
from tnformal import catalog


@pytest.fixture
def replace_first_example(monkeypatch):
    return lambda run: monkeypatch.setattr(import_module(catalog.find("ex1").module), "run", run)


def test_all_examples_are_reproduced_within_80_columns(tnformal):
    status, out, err = tnformal("reproduce")
    assert (status, err) == (0, "")
    assert out.endswith("25 of 25 examples reproduced.\n")
    assert max(map(len, out.splitlines())) <= 80


def test_json_records_the_checks_and_the_environment(tnformal):
    report = json.loads(tnformal("reproduce", "--json").out)
    assert [(e["id"], e["ok"]) for e in report["examples"]] == [(f"example-{n}", True) for n in range(1, 26)]
    checks = [row for example in report["examples"] for row in example["checks"]]
    assert all(row.keys() >= {"name", "expected", "computed", "ok"} for row in checks)
    assert report["environment"]["packages"]["numpy"] == np.__version__
    assert report["environment"]["platform"]


@pytest.mark.parametrize(
    "words", [["ex4", "ex1"], ["4", "1", "4"], ["Ex.", "4", "example", "1"], ["ex 4, ex1"]]
)
def test_examples_are_chosen_as_typed(tnformal, words):
    report = json.loads(tnformal("reproduce", *words, "--json").out)
    assert [example["id"] for example in report["examples"]] == ["example-4", "example-1"]


def test_a_statement_is_sent_to_its_test(tnformal):
    status, _, err = tnformal("reproduce", "thm", "1")
    assert status == 2
    assert "--paper theorem-1" in err


@pytest.mark.parametrize(
    ("run", "sign"),
    [(lambda: [check("rank", 3, 4)], "MISMATCH"), (lambda: 1 / 0, "ZeroDivisionError"), (list, "example-1")],
    ids=["mismatch", "crash", "no checks"],
)
def test_a_bad_example_fails_and_the_others_still_run(tnformal, replace_first_example, run, sign):
    replace_first_example(run)
    status, out, _ = tnformal("reproduce", "1", "4")
    assert status == 1
    assert sign in out
    assert out.endswith("1 of 2 examples reproduced.\nNot reproduced: example-1\n")
    report = json.loads(tnformal("reproduce", "1", "4", "--json").out)
    assert [example["ok"] for example in report["examples"]] == [False, True]


def test_a_misprint_is_explained(tnformal, replace_first_example):
    replace_first_example(lambda: [misprint("models", "C4", 2, 3, 3)])
    status, out, _ = tnformal("reproduce", "1")
    assert status == 0
    assert "Erratum C4 (typo): The last factor" in out

"""The catalog lists the judges that exist. Only `nox -s coq` runs them."""

import re
import tomllib
from importlib.resources import files

import pytest

from tests.coq.judging import judges
from tnformal.catalog.formal import statement_of
from tnformal.catalog.index import all_entries
from tnformal.cli import main

JUDGES = judges()
LISTED = tomllib.loads(files("tnformal.catalog").joinpath("judges.toml").read_text(encoding="utf-8"))


def test_the_catalog_lists_each_judge_with_its_theorem():
    assert {name: row["coq"] for name, row in LISTED.items()} == {n: j.theorem for n, j in JUDGES.items()}


def test_each_listed_item_is_an_entry_and_has_one_judge():
    listed = [(item, row["coq"]) for row in LISTED.values() for item in row["items"]]
    assert sorted(listed) == sorted((entry.id, entry.judge) for entry in all_entries() if entry.judge)


@pytest.mark.parametrize("judge", JUDGES.values(), ids=JUDGES)
def test_the_theorem_starts_from_the_checker_that_is_run(judge):
    assert re.search(rf"\b{judge.checker.rpartition('.')[2]}( \w+)+\s+->", statement_of(judge.theorem))


@pytest.mark.parametrize("judge", JUDGES.values(), ids=JUDGES)
def test_each_judge_is_tried_on_a_mistake(judge):
    assert judge.mistakes


def test_show_says_what_coq_judges(capsys):
    main(["show", "definition-3"])
    assert re.search(r"Coq judges +The results of contract", capsys.readouterr().out)
    main(["show", "definition-1"])
    assert "Coq judges" not in capsys.readouterr().out
    main(["show", "theorem-1", "--json"])
    assert JUDGES["hammersley_clifford"].theorem in capsys.readouterr().out

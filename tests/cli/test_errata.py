import json

import pytest

from paper_examples.errata import RUNS, Comparison
from tnformal import catalog
from tnformal.catalog.fairness import CLASSES


def comparison(printed, corrected):
    return Comparison(question="How many?", printed=printed, corrected=corrected, right=2, source="counting")


def ids(report):
    return [row["id"] for part in ("errata", "described", "listings") for row in report[part]]


def test_each_erratum_has_a_run_or_an_argument():
    assert list(RUNS) == [erratum.id for erratum in catalog.errata() if not erratum.argument]


def test_all_are_confirmed_within_80_columns(tnformal):
    status, out, err = tnformal("errata")
    assert (status, err) == (0, "")
    assert out.endswith("23 of 23 errata confirmed by a run.\n")
    assert max(map(len, out.splitlines())) <= 80
    assert all(f"\n{row.id}" in out for row in [*catalog.errata(), *catalog.listing_faults()])


def test_json_has_the_values_of_both_forms(tnformal):
    rows = {row["id"]: row for row in json.loads(tnformal("errata", "--json").out)["errata"]}
    assert all(row["ok"] is True and row["printed"] != row["corrected"] for row in rows.values())
    assert rows["A3"]["statement"] == "lemma-4"
    assert [rows["A3"][form]["values"] for form in ("printed", "corrected")] == [[1, 1], [1, 2]]
    numbers = {"A4": (6, 4), "B6": (1458, 2187), "C3": (8, 1), "C6": ("1/2", "1/4"), "C8": (3, 8)}
    assert {name: (rows[name]["printed"], rows[name]["corrected"]) for name in numbers} == numbers
    assert "earlier state" in rows["B1"]["comparisons"][1]["printed"]


def test_each_erratum_shows_its_class(tnformal):
    assert {erratum.kind for erratum in catalog.errata()} == set(CLASSES)
    report = json.loads(tnformal("errata", "A1", "A6", "B8", "C6", "--json").out)
    classes = {row["id"]: row["class"] for row in report["errata"] + report["described"]}
    assert classes == {"A1": "false", "A6": "wording", "B8": "missing hypothesis", "C6": "typo"}
    out = tnformal("errata", *classes).out
    assert all(f"\n{name} ({kind}): " in out for name, kind in classes.items())


@pytest.mark.parametrize("name", [erratum.id for erratum in catalog.errata() if erratum.kind == "wording"])
def test_a_reading_of_ours_is_not_called_printed(tnformal, name):
    out = tnformal("errata", name).out
    assert "one reading" in out
    assert "as printed" not in out


def test_readings_are_listed_with_their_items(tnformal):
    for item, other in ("lemma-1", "theorem-4"), ("theorem-4", "definition-7"), ("definition-7", "lemma-1"):
        (reading,) = json.loads(tnformal("errata", item, "--json").out)["readings"]
        assert item in reading["concerns"]
        assert other not in reading["concerns"]
        assert reading["summary"] in " ".join(tnformal("errata", item).out.split())


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["c6", "A3", "C6"], ["C6", "A3"]),
        (["a3,", "e2"], ["A3", "E2"]),
        (["thm", "11", "lemma-4"], ["B9", "A3", "B8"]),
        (["Hammersley-Clifford"], ["C7"]),
        (["theorem-7"], []),
    ],
)
def test_errata_are_chosen_by_their_id_or_their_item(tnformal, words, expected):
    assert ids(json.loads(tnformal("errata", *words, "--json").out)) == expected
    status, out, _ = tnformal("errata", *words)
    assert status == 0
    assert all(name in out for name in expected or ["No erratum"])


@pytest.mark.parametrize(("word", "hint"), [("A7", "A1 to A6"), ("D1", "E1 to E8"), ("thm 12", "theorem-11")])
def test_an_unknown_id_is_bad_input(tnformal, word, hint):
    status, out, err = tnformal("errata", word)
    assert (status, out) == (2, "")
    assert repr(word) in err
    assert hint in err


@pytest.mark.parametrize(
    "run",
    [
        lambda: [comparison(2, 2)],
        lambda: [comparison(1, 3)],
        lambda: [comparison(1, 2), comparison(2, 1)],
        lambda: 1 / 0,
        list,
    ],
    ids=["printed is right", "corrected is wrong", "second comparison", "crash", "nothing compared"],
)
def test_an_unconfirmed_erratum_fails_and_the_others_still_run(tnformal, monkeypatch, run):
    monkeypatch.setitem(RUNS, "A1", run)
    status, out, _ = tnformal("errata", "A1", "A3")
    assert status == 1
    assert out.endswith("1 of 2 errata confirmed by a run.\nNot confirmed: A1\n")
    report = json.loads(tnformal("errata", "A1", "A3", "--json").out)
    assert [row["ok"] for row in report["errata"]] == [False, True]

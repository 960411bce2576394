import re
from collections import defaultdict
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

import pytest
from hypothesis import is_hypothesis_test

from tnformal import catalog
from tnformal.catalog.index import all_entries, beyond

ROOT = Path(__file__).parents[2]
COUNTS = {"definition": 21, "theorem": 11, "lemma": 5, "corollary": 2, "algorithm": 4, "example": 25}


def marks_of(thing):
    marks = getattr(thing, "pytestmark", [])
    return marks if isinstance(marks, list) else [marks]


def marked_tests(path, name):
    """The tests of a file that carry paper(name), on the module, the function or a parameter."""
    module = import_module(path.removesuffix(".py").replace("/", "."))
    for test in (value for key, value in vars(module).items() if key.startswith("test_")):
        marks = marks_of(module) + marks_of(test)
        cases = [case for mark in marks if mark.name == "parametrize" for case in mark.args[1]]
        marks += [mark for case in cases for mark in getattr(case, "marks", ())]
        if any(mark.name == "paper" and name in mark.args for mark in marks):
            yield test


def test_each_kind_is_numbered_in_order_without_gaps():
    numbers = defaultdict(list)
    for entry in catalog.entries():
        numbers[entry.kind].append(entry.number)
    assert numbers == {kind: list(range(1, count + 1)) for kind, count in COUNTS.items()}


@pytest.mark.parametrize("entry", catalog.entries(), ids=lambda entry: entry.id)
def test_entry_has_a_module_that_opens_with_its_number(entry):
    heading = import_module(entry.module).__doc__
    assert re.search(rf"\b{entry.kind.title()}(s|s \d+ and)? {entry.number}\b", heading)


@pytest.mark.parametrize("entry", beyond(), ids=lambda entry: entry.id)
def test_a_result_beyond_the_paper_has_a_name_a_module_and_a_page(entry):
    assert re.fullmatch(r"[a-z]+(-[a-z]+)*", entry.id)
    assert (entry.kind, entry.number, entry.errata) == ("proposition", 0, ())
    assert catalog.find(entry.id.upper()) == catalog.find(entry.title) == entry
    assert import_module(entry.module).__doc__.lower().startswith(entry.id.replace("-", " "))
    page = (ROOT / "docs" / "beyond" / f"{entry.id}.md").read_text(encoding="utf-8")
    assert f"{{proof-file}} {entry.id}\n" in page
    assert f"{{evidence}} {entry.id}\n" in page


def test_the_paper_builds_on_nothing_beyond_it():
    assert {name for entry in catalog.entries() for name in entry.uses}.isdisjoint(e.id for e in beyond())


@pytest.mark.parametrize("entry", all_entries(), ids=lambda entry: entry.id)
def test_entry_has_its_marked_test(entry):
    tests = list(marked_tests(entry.test, entry.id))
    assert tests, f"{entry.test} has no test marked paper({entry.id!r})"
    assert entry.kind == "example" or any(map(is_hypothesis_test, tests))


def test_a_mark_of_another_entry_does_not_count():
    assert list(marked_tests(catalog.find("theorem-1").test, "theorem-10")) == []


def test_every_example_module_is_listed():
    modules = {f"paper_examples.{path.stem}" for path in (ROOT / "paper_examples").glob("ex[0-9]*.py")}
    assert modules == {entry.module for entry in catalog.entries() if entry.kind == "example"}


def test_prerequisites_exist_and_form_no_cycle():
    uses = {entry.id: entry.uses for entry in all_entries()}
    assert set(TopologicalSorter(uses).static_order()) == set(uses)


def test_each_erratum_is_listed_with_the_entries_it_concerns():
    for erratum in catalog.errata():
        assert erratum.concerns
        assert {entry.id for entry in catalog.entries() if erratum.id in entry.errata} == set(
            erratum.concerns
        )
    assert catalog.find("algorithm-4").errata == ("A2", "B4", "B5")

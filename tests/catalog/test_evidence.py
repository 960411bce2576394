"""Each result has a written proof and a symbolic check, and the catalog tells the truth about both."""

import re
from importlib import import_module
from pathlib import Path

import pytest

from tnformal import catalog
from tnformal.catalog.index import all_entries, beyond

ROOT = Path(__file__).parents[2]
RESULTS = [entry for entry in catalog.entries() if entry.kind in ("theorem", "lemma", "corollary")]
# The proofs about algorithms are propositions with labels of their own.
LABELS = {entry.id: entry.id for entry in [*RESULTS, *beyond()]} | {
    "algorithm-3": "algorithm-3-ends",
    "algorithm-4": "algorithm-4-converges",
}
# Only a result beyond the paper may lack a sweep.
SWEPT = [entry for entry in map(catalog.find, LABELS) if entry.number or entry.symbolic]
PROOFS = sorted((ROOT / "proofs").glob("*.md"))
each_proved = pytest.mark.parametrize("entry", list(map(catalog.find, LABELS)), ids=list(LABELS))
each_file = pytest.mark.parametrize("path", PROOFS, ids=lambda path: path.name)


def read(path):
    return (ROOT / path).read_text(encoding="utf-8")


def labels(text):
    return re.findall(r"^:label: (\S+)$", text, re.MULTILINE)


def references(text):
    return set(re.findall(r"\{prf:ref\}`([^`]+)`", text))


def links(path):
    return {((ROOT / path).parent / link).resolve() for link in re.findall(r"\]\((\.[^)#]*)", read(path))}


def argument(text):
    return "".join(re.findall(r"^:::\{prf:proof\}\n(.*?)^:::$", text, re.MULTILINE | re.DOTALL))


def test_the_eighteen_results_two_algorithms_and_all_beyond_the_paper_have_proofs():
    assert len(RESULTS) == 18
    assert {entry.id for entry in all_entries() if entry.proof} == set(LABELS)


@each_proved
def test_the_proof_is_written_and_links_to_code_and_test(entry):
    text = read(entry.proof)
    assert LABELS[entry.id] in labels(text)
    assert argument(text).strip()
    assert {ROOT / entry.test, ROOT / f"{entry.module.replace('.', '/')}.py"} <= links(entry.proof)


@each_proved
def test_the_catalog_uses_the_results_that_the_proof_cites(entry):
    text = read(entry.proof)
    declared = references(text[text.rindex("\nUses ") :])
    assert references(argument(text)) - set(labels(text)) <= declared
    cited = {name for name, label in LABELS.items() if label in declared}
    assert cited == set(entry.uses) & set(LABELS)


@each_file
def test_links_references_and_errata_resolve(path):
    text = read(path)
    assert [link for link in links(path) if not link.is_file()] == []
    assert references(text) <= {label for proof in PROOFS for label in labels(read(proof))}
    assert set(re.findall(r"\b[ABC][0-9]\b", text)) <= {erratum.id for erratum in catalog.errata()}


@pytest.mark.parametrize("entry", SWEPT, ids=lambda entry: entry.id)
def test_the_symbolic_check_exists_and_states_its_coverage(entry):
    assert entry.coverage
    assert callable(import_module(entry.symbolic.removesuffix(".py").replace("/", ".")).sweep)

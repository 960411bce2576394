"""Coq accepts what the library computes, and rejects it once a mistake is planted."""

import os
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import strategies as st

from tests.coq.build import build as compile_proofs
from tests.coq.judging import claim_of, draw, judges, main, rejected
from tests.mistakes import plant
from tnformal import Tensor, TensorNetwork, Variable
from tnformal.catalog.formal import SOURCES

JUDGES = judges()
PLANTED = [(name, mistake) for name, judge in JUDGES.items() for mistake in judge.mistakes]
TRIED = 12  # of the cases that a mistake changes


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    """The compiled proofs: those that COQ_BUILD names, or else new ones."""
    if "COQ_BUILD" in os.environ:
        return Path(os.environ["COQ_BUILD"])
    folder = tmp_path_factory.mktemp("build")
    compile_proofs(SOURCES, folder)
    return folder


def test_coq_accepts_the_library(build, capsys):
    with capsys.disabled():
        print()
        status = main(build, JUDGES)
    assert status == 0, "the lines above say what failed"


def changed_claims(name, mistake):
    """The first claims that the mistake changes. One that only makes Python fail does not count."""
    before, changed = draw(JUDGES[name])[0], []
    with pytest.MonkeyPatch.context() as monkeypatch:
        plant(mistake, monkeypatch)
        for right in before:
            claim = claim_of(right.judge, right.source)
            if claim.term not in (None, right.term):
                changed.append(claim)
            if len(changed) == TRIED:
                break
    return changed


@pytest.fixture(scope="module")
def rejections(build):
    """The rejected claims for each planted mistake. Loading the proofs is slow, so Coq runs once."""
    changed = {pair: changed_claims(*pair) for pair in PLANTED}
    refuted = set(map(id, rejected(build, [claim for claims in changed.values() for claim in claims])))
    return {pair: [claim for claim in claims if id(claim) in refuted] for pair, claims in changed.items()}


@pytest.mark.parametrize(("name", "mistake"), PLANTED)
def test_coq_rejects_a_planted_mistake(rejections, name, mistake):
    assert rejections[name, mistake]


def one_case(**changes):
    """The judge of contractions, on (3, 3) beside a bit that no tensor holds."""
    network = TensorNetwork([Tensor([3, 3], ["A"])], [Variable("B")])
    return replace(JUDGES["contraction"], inputs=st.just({"network": network, "keep": ["A"]}), **changes)


def test_a_rejection_prints_python_that_can_be_pasted(build, capsys, monkeypatch):
    with monkeypatch.context() as planted:
        plant("contraction that forgets variables in no tensor", planted)
        assert main(build, {"contraction": one_case()}) == 1
    heading, _, pasted = capsys.readouterr().out.partition("\n")
    assert "FAILED  1 of 1 cases" in heading
    assert pasted.startswith("# Coq rejects Tensor([3, 3], ['A'])\n")
    scope = {}
    exec(pasted, scope)
    assert scope["result"] == Tensor([6, 6], ["A"])


def test_what_never_reaches_a_verdict_fails(build, capsys):
    chosen = {
        "error": one_case(call="result = tn.contract(network, ['C'])"),
        "axis": one_case(call="result = Tensor([6, 6], [Variable('A', ['no', 'yes'])])"),
        "few": one_case(),
        "strategy": replace(one_case(), inputs=st.builds(lambda: 1 / 0)),
    }
    assert main(build, chosen) == 1
    printed = capsys.readouterr().out
    assert printed.count("FAILED  1 of 1 cases, such as\n# This raises") == 2
    assert "FAILED  too few cases (non-trivial: 0" in printed
    assert "FAILED  drawing its cases raises ZeroDivisionError" in printed

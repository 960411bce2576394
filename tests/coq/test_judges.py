"""Coq rejects what the library computes once a mistake is planted in it."""

import os
from functools import cache
from pathlib import Path

import pytest

from tests.coq.build import build as compile_proofs
from tests.coq.judging import claim_of, draw, judges, rejected
from tests.mistakes import plant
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


@cache
def right_claims(name):
    return draw(JUDGES[name])[0]


def changed_claims(name, mistake):
    """The first claims that the mistake changes. One that only makes Python fail does not count."""
    before, changed = right_claims(name), []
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

"""A program written against a release keeps working. The files in frozen/ never change."""

import runpy
from pathlib import Path

import pytest

import tnformal as tn
from tests.release import surface

FROZEN = Path(__file__).with_name("frozen")


@pytest.mark.parametrize("release", sorted(FROZEN.glob("*.txt")), ids=lambda path: path.stem)
def test_all_that_a_release_offered_is_still_there(release):
    assert surface.broken(set(release.read_text(encoding="utf-8").splitlines()), surface.surface()) == []


@pytest.mark.parametrize("program", sorted(FROZEN.glob("*.py")), ids=lambda path: path.stem)
def test_a_program_for_a_release_runs_unchanged(program, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert runpy.run_path(str(program))["finished"]


@pytest.mark.parametrize(
    ("changed", "fault"),
    [
        (None, "tnformal.contract takes keep="),
        (lambda tensors, names=(): None, "tnformal.contract takes keep="),
        (lambda tensors, *, keep=(): None, "tnformal.contract takes keep at 1"),
        (lambda tensors, keep: None, "tnformal.contract requires keep"),
        (lambda tensors, keep=(), *, order: None, "tnformal.contract requires order"),
    ],
)
def test_a_changed_signature_is_noticed(changed, fault):
    released = set(surface.described("tnformal.contract", tn.contract))
    assert fault in surface.broken(released, set(surface.described("tnformal.contract", changed)))


def test_a_further_option_is_no_break():
    released = set(surface.described("f", lambda tensors, keep: None))
    assert surface.broken(released, set(surface.described("f", lambda tensors, keep=(), x=1: None))) == []

"""The check fails on every kind of empty proof, though Coq compiles most of them."""

import pytest

from tests.coq.__main__ import main

THEOREM = "Theorem claim : forall n : nat, n = n.\nProof. reflexivity. Qed.\n"
INSTANCE = "Example claim_instance : 1 = 1.\nProof. apply claim. Qed.\n"
ADMITTED = THEOREM.replace("reflexivity. Qed.", "Admitted.")
CHEAT = "Axiom cheat : False.\n"
CHEATING_THEOREM = THEOREM.replace("reflexivity", "destruct cheat")
CHEATING_INSTANCE = INSTANCE.replace("apply claim", "destruct cheat")
LOOP = "Unset Guard Checking.\nFixpoint loop (n : nat) : False := loop n.\nDefinition cheat := loop 0.\n"
NEGATIVE = "Unset Positivity Checking.\nInductive bad := Bad : (bad -> False) -> bad.\n"
UNIVERSES = "Unset Universe Checking.\nDefinition bad := Type.\n"
USES_BAD = THEOREM.replace("reflexivity", "exact (let _ := bad in @eq_refl nat)")


@pytest.fixture
def check(tmp_path, capsys):
    def check(axioms="", soundness=(), **files):
        (tmp_path / "_CoqProject").write_text("-Q . Small\n")
        (tmp_path / "axioms.toml").write_text(axioms)
        for stem, text in files.items():
            (tmp_path / f"{stem}.v").write_text(text)
        status = main(tmp_path, {"theorem-1": "Small.result.claim"}, soundness)
        return status, "".join(capsys.readouterr())

    return check


def test_a_proof_passes_and_leaves_nothing_behind(check, tmp_path):
    status, out = check(result=THEOREM, example=f"Require Import Small.result.\n{INSTANCE}")
    assert status == 0
    assert "theorem-1    ok  Small.result.claim  axioms: 0, in its instance: 0" in out
    assert list(tmp_path.glob("*.vo")) == []


FAULTS = {
    "admitted": (ADMITTED + INSTANCE, "claim assumes: result.claim"),
    "axiom": (CHEAT + CHEATING_THEOREM + INSTANCE, "claim assumes: result.cheat"),
    "axiom in the instance": (CHEAT + THEOREM + CHEATING_INSTANCE, "claim_instance assumes: result.cheat"),
    "missing name": (INSTANCE.replace("apply claim", "reflexivity"), "result.claim is missing"),
    "name in a comment": (f"{THEOREM}(*\n{INSTANCE}*)", "claim_instance is missing"),
    "missing instance": (THEOREM, "claim_instance is missing"),
    "no guard check": (LOOP + CHEATING_THEOREM + INSTANCE, "loop is assumed to be guarded"),
    "no positivity check": (NEGATIVE + USES_BAD + INSTANCE, "bad is assumed to be positive"),
    "no universe check": (UNIVERSES + USES_BAD + INSTANCE, "relies on an unsafe hierarchy"),
    "wrong proof": (THEOREM.replace("n = n", "n = 0") + INSTANCE, "result.v failed"),
}


@pytest.mark.parametrize(("source", "complaint"), FAULTS.values(), ids=FAULTS)
def test_an_empty_proof_fails(check, source, complaint):
    status, out = check(result=source)
    assert status == 1
    assert complaint in out


def test_a_missing_file_fails(check):
    status, out = check(other=THEOREM + INSTANCE)
    assert status == 1
    assert "Small.result.claim is missing" in out


def test_a_file_that_no_result_needs_is_built_too(check):
    status, out = check(result=THEOREM + INSTANCE, other="Check nothing.")
    assert status == 1
    assert "other.v failed" in out


@pytest.mark.parametrize(("theorem", "status"), [(THEOREM, 0), (CHEATING_THEOREM, 1)], ids=["closed", "not"])
def test_an_axiom_is_allowed_only_where_it_is_listed(check, theorem, status):
    axioms = '[claim_instance]\n"result.cheat" = "Anything holds."'
    assert check(axioms, result=CHEAT + theorem + CHEATING_INSTANCE)[0] == status


@pytest.mark.parametrize(
    ("judge", "status", "line"),
    [(THEOREM, 0, "ok  Small.judge.claim"), (ADMITTED, 1, "assumes: judge.claim"), ("", 1, "is missing")],
    ids=["proved", "admitted", "missing"],
)
def test_the_theorem_of_a_judge_must_be_proved(check, judge, status, line):
    found, out = check(soundness=["Small.judge.claim"], result=THEOREM + INSTANCE, judge=judge)
    assert found == status
    assert line in out


def test_a_tactic_that_never_ends_fails(check, monkeypatch):
    monkeypatch.setattr("tests.coq.build.SECONDS", 2)
    status, out = check(result=THEOREM.replace("reflexivity", "do 100000 do 100000 idtac"))
    assert status == 1
    assert "took over 2 s" in out


@pytest.mark.parametrize("missing", ["Coq", "MathComp"])
def test_it_says_what_to_install(check, tmp_path, monkeypatch, missing):
    for program in ["coqc", "coqdep", "coqtop"] if missing == "MathComp" else []:
        (tmp_path / program).write_text("#!/bin/sh\nexit 1\n")
        (tmp_path / program).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    status, out = check(result=THEOREM + INSTANCE)
    assert status == 1
    assert f"{missing} is not installed" in out
    assert "apt-get install" in out

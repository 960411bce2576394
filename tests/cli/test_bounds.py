import json
import math
import subprocess
import sys

import pytest

import tnformal as tn
from tests.queries.bounding.models import clique
from tnformal.queries.bounding import rounds

MODEL, QUERY = clique(12), "not s1 or s2"


@pytest.fixture
def infer(tnformal, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tn.save(MODEL, "m.uai")
    return lambda *arguments, model="m.uai": tnformal("infer", model, *arguments)


def test_a_refusal_names_the_flag_and_the_flag_answers(infer):
    refused = infer("--max-cost", 1000)
    assert refused.status == 3
    assert "--bounds" in refused.err
    options = "--bounds", "--max-cost", 1000, "-e", "s0=1", "--query", QUERY
    found, seen = json.loads(infer(*options, "--json").out), MODEL.given({"s0": 1})
    assert found["log10_z_lower"] < seen.log_partition() / math.log(10) < found["log10_z_upper"]
    assert 0 < found["probability_lower"] < tn.probability(seen, QUERY) < found["probability_upper"] < 1
    assert found["queries"][0]["formula"] == QUERY
    first, second = infer(*options).out.splitlines()
    lower, name, upper = first.split(" <= ")
    assert name == "log10 Z"
    assert 0 <= found["log10_z_lower"] - float(lower) < 1e-8
    assert 0 <= float(upper) - found["log10_z_upper"] < 1e-8
    assert f" <= P({QUERY}) <= " in second


@pytest.mark.parametrize(
    "options", ["--task mmap --of s0", "--joint s0 s1", "--plan", "--task map --query s0"]
)
def test_a_refusal_does_not_name_the_flag_where_it_would_be_refused_too(infer, options):
    status, _, err = infer("--max-cost", 1000, *options.split())
    assert status == 3
    assert "--bounds" not in err


def test_a_refused_plan_says_that_the_query_may_run(infer, tmp_path):
    gates = [f"g{a}_{b} <-> (x{a} and x{b})" for a in range(10) for b in range(a)]
    (tmp_path / "gates.rules").write_text("\n".join(gates))
    options = "--task", "pr", "--max-cost", 1000
    status, _, err = infer(*options, "--plan", model="gates.rules")
    assert (status, infer(*options, model="gates.rules").status) == (3, 0)
    assert "may still run" in err


def test_the_best_state_looks_for_a_conflict_only_once_it_has_failed(infer, tmp_path, monkeypatch):
    (tmp_path / "no.rules").write_text("a\nb\nnot a\n")
    status, _, err = infer("--task", "map", "--bounds", model="no.rules")
    assert (status, err.splitlines()[1:]) == (2, ["  line 1: a", "  line 3: not a"])
    (tmp_path / "yes.rules").write_text("a\nb\n")
    monkeypatch.setattr("tnformal.hybrid.rules.verdicts.is_satisfiable", None)
    assert infer("--task", "map", "--bounds", model="yes.rules").status == 0


_STUCK = """
import threading, time
from scipy import optimize
from tnformal.cli import run_and_exit
def stick(*_, **__):
    time.monotonic = lambda: 1e300
    threading.Event().wait()
optimize.linprog = stick
run_and_exit()
"""


def test_the_process_ends_without_the_solver_that_missed_its_time(infer):
    options = ["infer", "m.uai", "--task=map", "--bounds", "--seconds=600", "--max-cost=30", "--json"]
    done = subprocess.run(
        [sys.executable, "-c", _STUCK, *options], capture_output=True, check=True, timeout=60
    )
    found = json.loads(done.stdout)
    assert found["log10_weight"] < found["log10_weight_upper"]


def test_bounds_meet_where_the_contraction_fits(infer):
    assert infer("--bounds", "--seconds", 600).out == infer("--task", "pr").out


def test_a_sum_of_zero(infer, tmp_path):
    (tmp_path / "no.rules").write_text("a\nnot a\n")
    found = json.loads(infer("--bounds", "--json", model="no.rules").out)
    assert found["log10_z_lower"] is found["log10_z_upper"] is None
    assert infer("--bounds", model="no.rules").out == "Z = 0\n"
    assert infer("--bounds", "--query", "a", model="no.rules").status == 2


def test_ctrl_c_prints_the_best_so_far(infer, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(rounds.Witness, "search", interrupt)
    status, out, err = infer("--bounds", "--max-cost", 1000)
    lower, _, upper = out.split(" <= ")
    assert status == 0
    assert float(lower) < MODEL.log_partition() / math.log(10) < float(upper)
    assert "best so far" in err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--seconds 3", "add --bounds"),
        ("--bounds --seconds 0", "no number of seconds"),
        ("--bounds --seconds nan", "no number of seconds"),
        ("--bounds --joint 0 1", "neither"),
        ("--bounds --task mmap --of 0", "has no --bounds"),
        ("--bounds --query nobody", "unknown"),
    ],
)
def test_bad_options(infer, options, cause):
    status, _, err = infer(*options.split())
    assert status == 2
    assert cause in err

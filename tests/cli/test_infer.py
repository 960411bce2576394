import json
import math

import pytest

from tnformal import Variable
from tnformal.cli.evidence import parse_observation

# The joint maximum is at (0, 0), although variable 0 is more likely 1. Variable 2 lies in no table.
MODEL = "MARKOV 3  2 2 3  1  2 0 1  4 5 0 3 4"


@pytest.fixture
def infer(tnformal, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {
        "m.uai": MODEL,
        "cut.uai": "MARKOV\n3\n2 2",
        "huge.uai": "MARKOV 1 1000000000000 0",
        "zero.uai": "MARKOV 1 2 1 0 1 0",
        "tiny.uai": "MARKOV 1 2  2 1 0 1 0  2 1e-400 3e-400  2 1e-200 1e-200",
        "plain.evid": "1 0 1",
        "counted.evid": "1\n1 0 1",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    return lambda line: tnformal("infer", *line.split())


def test_the_partition_function(infer):
    assert json.loads(infer("m.uai --task PR --json").out) == {"log10_z": pytest.approx(math.log10(36))}
    assert infer("m.uai --task pr") == (0, "log10 Z = 1.556302501\n", "")


def test_marginals_are_the_default_and_include_what_is_observed(infer):
    assert json.loads(infer("m.uai -e 1=0 --json").out) == {
        "log10_z": pytest.approx(math.log10(24)),
        "marginals": {
            "0": pytest.approx({"0": 5 / 8, "1": 3 / 8}),
            "1": {"0": 1, "1": 0},
            "2": pytest.approx({"0": 1 / 3, "1": 1 / 3, "2": 1 / 3}),
        },
    }
    rows = [line.split() for line in infer("m.uai -e 1=0").out.splitlines()]
    assert rows[:3] == [["variable", "state", "probability"], ["0", "0", "0.625"], ["0", "1", "0.375"]]


@pytest.mark.parametrize(("evidence", "state", "weight"), [("", 0, 5), ("1=1", 1, 4)])
def test_the_most_probable_state(infer, evidence, state, weight):
    answer = json.loads(infer(f"m.uai --task map -e 2=2 {evidence} --json").out)
    assert answer["state"] == {"0": state, "1": state, "2": 2}
    assert answer["log10_weight"] == pytest.approx(math.log10(weight))
    assert f"log10 weight = {math.log10(weight):.10g}" in infer(f"m.uai --task map -e 2=2 {evidence}").out


@pytest.mark.parametrize(
    "line",
    [
        "m.uai -e 0=1 -e 2=0",
        "m.uai -e 0=1 2=0",
        "-e 0=1 m.uai -e 2=0",
        "--evidence-file plain.evid m.uai -e 2=0",
        "m.uai --evidence-file counted.evid -e 2=0 0=1",
    ],
)
def test_ways_to_give_evidence(infer, line):
    assert json.loads(infer(f"{line} --json").out)["log10_z"] == pytest.approx(math.log10(7))


def test_weights_below_float64(infer):
    assert json.loads(infer("tiny.uai --json").out) == {
        "log10_z": pytest.approx(math.log10(4) - 600),
        "marginals": {"0": pytest.approx({"0": 0.25, "1": 0.75})},
    }
    answer = json.loads(infer("tiny.uai --task map --json").out)
    assert answer["log10_weight"] == pytest.approx(math.log10(3) - 600)


@pytest.mark.parametrize("line", ["zero.uai", "m.uai -e 0=0 1=1"])
def test_zero_mass_is_an_answer_for_pr_and_an_error_otherwise(infer, line):
    assert json.loads(infer(f"{line} --task pr --json").out) == {"log10_z": None}
    assert infer(f"{line} --task pr") == (0, "Z = 0\n", "")
    for task in "mar", "map":
        status, out, err = infer(f"{line} --task {task} --json")
        assert (status, out) == (2, "")
        assert "probability 0" in err


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("-e 0=1", 2, "MODEL is required"),
        ("missing.uai", 2, "cannot read missing.uai"),
        ("cut.uai", 2, "cut.uai, line 3: the file ends"),
        ("huge.uai", 3, "huge.uai: the variables in no table"),
        ("m.uai --task mpe", 2, "invalid choice"),
        ("m.uai -e 0", 2, "NAME=STATE, not '0'"),
        ("m.uai -e 7=0", 2, "unknown variable '7'"),
        ("m.uai -e 0=yes", 2, "unknown state 'yes' of variable '0'"),
        ("m.uai --evidence-file plain.evid -e 0=0", 2, "'0' is observed both as 1 and as 0"),
        ("m.uai --evidence-file m.uai", 2, "m.uai, line 1: the number of observations"),
    ],
)
def test_bad_input(infer, line, status, message):
    finished = infer(line)
    assert (finished.status, finished.out) == (status, "")
    assert message in finished.err


def test_a_name_or_a_state_may_hold_an_equals_sign():
    variables = {"a": Variable("a", [">=1"]), "a=b": Variable("a=b", ["c"])}
    assert parse_observation("a = >=1", variables) == ("a", ">=1")
    assert parse_observation("a=b=c", variables) == ("a=b", "c")

"""`entails`, `infer --query`, and rules as the model of any command."""

import json
import math

import pytest

import tnformal as tn
from tests.oracle import logical as oracle

ACCOUNTING = f"A1 ^ A2  # one account\n{math.log(3)}: F -> A1\n"
WEATHER = """
variable rain { type discrete [ 2 ] { yes, no }; }
variable depth { type discrete [ 3 ] { none, <5, >=5 }; }
probability ( rain ) { table 0.2, 0.8; }
probability ( depth | rain ) { (yes) 0.1, 0.4, 0.5; (no) 0.75, 0.25, 0; }
"""


@pytest.fixture
def on(tnformal, tmp_path, monkeypatch):
    """Run a command on a file with this text."""
    monkeypatch.chdir(tmp_path)

    def run(text, command, *arguments, name="m.rules"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tnformal(command, name, *arguments)

    return run


@pytest.fixture
def answer(on):
    def run(*arguments, **options):
        finished = on(*arguments, "--json", **options)
        assert (finished.status, finished.err) == (0, "")
        return json.loads(finished.out)

    return run


def test_a_verdict_quotes_only_the_rules_that_force_it(on, answer):
    text = "# chain\na => b   # first\nx or y\n9: not c\nb → c\n?: c\n"
    assert answer(text, "entails", "a -> c") == {
        "verdict": "entailed",
        "because": ["a => b", "b → c"],
        "lines": [2, 5],
        "warnings": [],
        "witness": None,
        "undecided": [6],
    }
    assert on(text, "entails", "a and not b").out.splitlines() == [
        "contradicted: a and not b",
        "because of",
        "  line 2: a => b  # first",
        "",
        "The `?` rule in line 6 takes no part. `tnformal fit` may make such a rule hard.",
    ]
    assert "true in every state" in on(text, "entails", "a or not a").out


def test_witnesses_give_every_atom_a_value(on, answer):
    found = answer(ACCOUNTING, "entails", "A1")
    assert (found["verdict"], found["because"]) == ("contingent", [])
    for side, value in ("true", 1), ("false", 0):
        state = found["witness"][side]
        assert list(state) == ["A1", "A2", "F"]
        assert (state["A1"], state["A2"]) == (value, 1 - value)
    assert ["A2", "0", "1"] in map(str.split, on(ACCOUNTING, "entails", "A1").out.splitlines())


@pytest.mark.parametrize("weight", [10, 800])
def test_no_weight_entails(answer, weight):
    assert answer(f"{weight}: a", "entails", "a")["verdict"] == "contingent"


@pytest.mark.parametrize("command", [["entails", "x"], ["infer"], ["infer", "--task", "map"], ["sample"]])
def test_a_question_about_the_distribution_reports_a_minimal_conflict(on, command):
    status, out, err = on("a\nx or a\n2: b\na -> b\nnot b  # never\n", *command)
    assert (status, out) == (2, "")
    assert err.splitlines() == [
        "tnformal: m.rules: these 3 hard rules contradict each other, so there are 0 models:",
        "  line 1: a",
        "  line 4: a -> b",
        "  line 5: not b  # never",
    ]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("a_b or c\na or b_c", "9"),
        ("a and a", "1"),
        ("a or b\n0.6931471805599453: a", "5"),
        (" or ".join(f"x{k}" for k in range(100)), str(2**100 - 1)),
        (f"exactly_one({', '.join(f'x{k}' for k in range(100))})", "100"),
    ],
    ids=["colliding names", "repeated argument", "soft", "long clause", "long choice"],
)
def test_counts(answer, text, count):
    assert answer(text, "count") == {"count": count, "warnings": []}


@pytest.mark.parametrize("weight", [800, 1e9])
def test_a_large_weight_does_not_overflow(answer, weight):
    found = answer(f"{weight}: a\n{-weight}: b", "infer", "--query", "a and not b")
    assert found["log10_z"] * math.log(10) == pytest.approx(weight, rel=1e-14)
    assert found["probability"] == 1


def test_samples_obey_the_hard_rule_and_the_weight(answer):
    text = f"a or b\n{math.log(2)}: a"
    marginals = answer(text, "infer")["marginals"]
    assert [marginals[name]["1"] for name in "ab"] == pytest.approx([4 / 5, 3 / 5])
    samples = answer(text, "sample", "-n", 10_000, "--seed", 1)["samples"]
    assert list(samples) == ["a", "b"]
    assert all(map(max, samples["a"], samples["b"]))
    assert [sum(samples[name]) for name in "ab"] == pytest.approx([8000, 6000], abs=200)


def test_queries_agree_with_enumeration(answer):
    text = "a or b or c\n-0.7: a and b\n1.2: c -> d\n0.4: a and b\n"
    queries = ["a and b", "not (c -> d) or a", "d", "exactly_one(a, b, c)", "true", "c and not c"]
    rules = tn.parse_rules(text)
    masses = [
        (state, math.exp(sum(r.weight * oracle.value(r.formula, state) for r in rules[1:])))
        for state in oracle.states("abcd")
        if oracle.value(rules[0].formula, state) and state["b"]
    ]
    expected = [
        sum(mass * oracle.value(tn.parse(query), state) for state, mass in masses) / sum(m for _, m in masses)
        for query in queries
    ]
    found = answer(text, "infer", "-e", "b=1", *(f"--query={query}" for query in queries))
    assert [query["formula"] for query in found["queries"]] == queries
    assert [query["probability"] for query in found["queries"]] == pytest.approx(expected)
    assert "probability" not in found


@pytest.mark.parametrize(
    ("evidence", "p"), [("F=1", 0.75), ("F=true", 0.75), ("F = Yes", 0.75), ("F=FALSE", 0.5), ("F=0,1", 0.75)]
)
def test_evidence_on_an_atom(on, evidence, p):
    assert on(ACCOUNTING, "infer", "--query", "A1", "-e", evidence).out.endswith(f"P(A1) = {p}\n")


@pytest.mark.parametrize(("evidence", "p"), [("k=x", 0), ("k = y", 1), ("k=x=0", 0.5), ("k=y=false", 0)])
def test_atoms_that_hold_an_equals_sign(answer, evidence, p):
    assert answer("exactly_one(k=x, k=y, k=z)", "infer", "--query", "k=y", "-e", evidence)["probability"] == p


@pytest.mark.parametrize(
    ("name", "text", "arguments", "p"),
    [
        ("m.bif", WEATHER, ["rain=no and depth=none"], 0.6),
        ("m.bif", WEATHER, ["rain", "-e", "depth=<5"], 0.08 / 0.28),
        ("m.bif", WEATHER, ["depth='>=5' or depth='<5'"], 0.38),
        ("m.uai", "MARKOV 2 2 3 1 2 0 1 6 1 2 3 4 5 6", ["0=1 -> 1=2"], 12 / 21),
        ("m.cnf", "p cnf 3 1\n1 2 0\n", ["1 and 2=0 and not 3"], 1 / 6),
        ("m.yaml", "facts: {f: [or, on, no]}\nevidence: {x: 1}", ["on and x"], 2 / 3),
    ],
)
def test_queries_on_other_formats(answer, name, text, arguments, p):
    assert answer(text, "infer", "--query", *arguments, name=name)["probability"] == pytest.approx(p)


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        (ACCOUNTING, ["entails", "a1"], "unknown atom 'a1' in m; did you mean 'A1'?"),
        (ACCOUNTING, ["infer", "--query", "f"], "unknown atom 'f'; did you mean 'F'?"),
        (ACCOUNTING, ["entails", "A1 and"], "FORMULA, line 1, column 7"),
        (ACCOUNTING, ["infer", "--query", "(A1"], "--query, line 1, column 1"),
        (ACCOUNTING, ["infer", "--query", "F='1,2'"], "names a likelihood"),
        (ACCOUNTING, ["infer", "--query", "F", "--plan"], "runs nothing"),
        (ACCOUNTING, ["infer", "--task=pr", "--query=F", "-e", "A1=1", "A2=1"], "evidence has probability 0"),
        ("kind=cash or b", ["infer", "-e", "kind=csah"], "did you mean 'kind=cash'?"),
        ("a or b\n?: a", ["sample"], "m, line 2: the rule a has `?`"),
        ("u and (v and not v)", ["infer"], "contradicts itself, so there are 0 models"),
        (WEATHER, ["infer", "--query", "depth"], "name a state, as in depth=none"),
        (WEATHER, ["infer", "--query", "rain=yse"], "unknown state 'yse'"),
        (WEATHER, ["infer", "-e", "rain=1"], "unknown state '1'"),
        (WEATHER, ["entails", "rain"], "is a BIF model"),
    ],
)
def test_bad_input_is_named(on, text, arguments, message):
    status, out, err = on(text, *arguments, name="m")
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize("text", ["u and (v and not v)", "(u and v) and not v", "u\nv\nnot v"])
def test_contradictory_rules_have_mass_0(answer, text):
    assert answer(text, "count")["count"] == "0"
    assert answer(text, "infer", "--task", "pr")["log10_z"] is None

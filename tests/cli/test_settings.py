"""`--set`, in `reproduce`, `cite` and an example's own program, and the parameters that `show` lists."""

import json
import runpy
import shlex
import sys
from importlib import import_module
from inspect import signature

import pytest

from tnformal import catalog
from tnformal.cli.settings import settings_of

EXAMPLES = [entry for entry in catalog.entries() if entry.kind == "example"]
OTHERS = {
    1: ("order=2 dimension=3", {"order": 2, "dimension": 3}),
    2: ("dimensions=2,2 rank=3", {"dimensions": [2, 2], "rank": 3}),
    3: ("'dimensions=[3]' ranks=", {"dimensions": [3], "ranks": []}),
    4: ("'left=(2,)' 'right=3 2'", {"left": [2], "right": [3, 2]}),
    5: ("d=3 z=0.3", {"d": 3, "z": "3/10"}),
    6: ("d=2 z=p", {"d": 2, "z": "p"}),
    7: ("dimension=1 seed=4", {"dimension": 1, "seed": 4}),
    8: ("d=2 z=1/4", {"d": 2, "z": "1/4"}),
    9: ("d=2 biases=1/5,.5,1e-1", {"d": 2, "biases": ["1/5", "1/2", "1/10"]}),
    10: ("dimensions=4", {"dimensions": [4]}),
    11: ("d=1 z=2/3", {"d": 1, "z": "2/3"}),
    12: ("dimensions=G=2,S:3", {"dimensions": {"G": 2, "D": 3, "I": 2, "L": 2, "S": 3}, "seed": 0}),
    13: ("base=7 digits=4", {"base": 7, "digits": 4}),
    14: ("first=5 second=6 --set base=2 long-digits=9", {"first": 5, "base": 2, "long_digits": 9}),
    15: ("'formula=a=>b'", {"formula": "a -> b"}),
    16: ("'formula=a | b' state=0,1", {"formula": "a or b", "state": [0, 1]}),
    17: ("arity=3", {"arity": 3}),
    18: ("formula=~a", {"formula": "not a"}),
    19: ("start=1032020000400000", {"n": 2}),
    20: ("""'parts=["exactly_one(a, b)", "not c"]'""", {"parts": ["exactly_one(a, b)", "not c"]}),
    21: ("start=[(0,0,0,0,0),(0,0,0,0,1)]", {"start": [[0, 0, 0, 0, 0], [0, 0, 0, 0, 1]]}),
    22: ("start=1", {"n": 1, "start": [[0, 0, 0, 0, 0]]}),
    23: ("theta=ln(1/2)", {"theta": "-log(2)"}),
    24: ("frequencies=1,2,3,4,5,6,7,8", {"frequencies": [1, 2, 3, 4, 5, 6, 7, 8]}),
    25: ("'formula=A1 or A2' theta=-1.5", {"formula": "A1 or A2", "theta": "-3/2"}),
}


@pytest.fixture
def program(monkeypatch, capsys):
    """Run an example's module as a program, and return its exit status and what it printed."""

    def run(name, *arguments):
        path = import_module(catalog.find(name).module).__file__
        monkeypatch.setattr(sys, "argv", [path, *arguments])
        try:
            runpy.run_path(path, run_name="__main__")
        except SystemExit as stop:
            return stop.code, *capsys.readouterr()
        return 0, *capsys.readouterr()

    return run


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda entry: entry.id)
def test_each_example_runs_with_other_parameters_and_records_them(tnformal, example):
    words, expected = OTHERS[example.number]
    status, out, _ = tnformal("reproduce", example.id, "--json", "--set", *shlex.split(words))
    (record,) = json.loads(out)["examples"]
    assert (status, record["ok"], bool(record["changed"])) == (0, True, True)
    assert {name: record["parameters"][name] for name in expected} == expected
    settings = settings_of(example, [word for word in shlex.split(words) if word != "--set"])
    assert settings_of(example, shlex.split(settings.words)) == settings


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda entry: entry.id)
def test_show_lists_every_parameter_in_a_form_that_set_reads_as_the_default(tnformal, example):
    names = list(signature(import_module(example.module).run).parameters)
    assert list(json.loads(tnformal("show", example.id, "--json").out)["parameters"]) == names
    words = settings_of(example).words
    assert "".join(words.split()) in "".join(tnformal("show", example.id).out.split())
    assert settings_of(example, shlex.split(words)).changed == {}


def test_only_the_default_run_speaks_for_the_paper(tnformal):
    out = tnformal("reproduce", "ex13", "--set", "base=7", "digits=4").out
    assert "base=7 digits=4" in out
    assert "[1, 6, 6, 6, 5]" in out
    assert "paper" not in out
    assert "reproduced" not in out
    assert tnformal("reproduce", "ex13", "--set", "base=3") == tnformal("reproduce", "ex13")


@pytest.mark.parametrize(
    "board", ["1.32/.2../..4./43..", "1032 0200 0040 4300", "[[1,0,3,2], [0,2,0,0], [0,0,4,0], [4,3,0,0]]"]
)
def test_the_papers_board_is_known_in_any_spelling(board):
    assert settings_of(catalog.find("ex22"), [f"start={board}"]).changed == {}


@pytest.mark.parametrize("command", ["reproduce", "cite"])
@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("--set base=7", 2, "name the example"),
        ("thm3 --set base=7", 2, "theorem-3"),
        ("ex13 --set bas=7", 2, "did you mean 'base'"),
        ("ex13 --set base", 2, "NAME=VALUE"),
        ("ex13 --set base=7 base=8", 2, "set twice"),
        ("ex13 --set base=-7", 2, "base: '-7'"),
        ("ex13 --set base=2.5", 2, "whole number"),
        ("ex13 --set base=1", 2, "at least 2"),
        ("ex13 --set digits=1000000000000", 3, "digits is 1,000,000,000,000"),
        ("ex14 --set base=2", 2, "`first`"),
        ("ex1 --set order=20 dimension=20", 3, "dimension^order"),
        ("ex2 --set dimensions=1000000000,0", 3, "product of dimensions"),
        ("ex2 --set dimensions=2,,3", 2, "whole number"),
        ("ex5 --set z=1/0", 2, "not a number"),
        ("ex5 --set z=3/2", 2, "[0, 1]"),
        ("ex5 --set z=1e999999999", 2, "not a number"),
        ("ex9 --set d=12 biases=p,q", 3, "with a symbol"),
        ("ex12 --set dimensions=G:2,G:3", 2, "twice"),
        ("ex15 --set 'formula=a and'", 2, "expected a formula"),
        ("ex15 --set formula=" + "^".join(f"a{k}" for k in range(40)), 3, "atoms is 40"),
        ("ex22 --set n=6", 3, "n is 6"),
        ("ex22 --set n=3 start=1032020000404300", 2, "needs n=2"),
        ("ex22 --set start=1.3/2.2../..4./43..", 2, "rows"),
        ("ex24 --set frequencies=1,1,1,1,1,1,1,1" + "0" * 20, 3, "sum of the frequencies"),
        ("ex23 --set theta=log(0)", 2, "no logarithm"),
        ("ex23 --set theta=inf", 2, "not a number"),
        ("ex23 --set theta=print(1)", 2, "not a number"),
    ],
)
def test_a_bad_setting_is_refused_with_its_cause(tnformal, command, line, status, cause):
    finished = tnformal(command, *shlex.split(line))
    assert (finished.status, finished.out) == (status, "")
    assert cause in finished.err


def test_cite_records_all_parameters(tnformal):
    record = json.loads(tnformal("cite", "ex13", "--set", "base=7", "--json").out)
    assert record["parameters"] == {"base": 7, "digits": 2}
    assert record["pointer"].endswith(r"\cite{tnformal} with \texttt{base=7 digits=2}")


def test_a_cited_formula_stays_text_in_a_bib_file(tnformal):
    comments, _, records = tnformal("cite", "ex15", "--set", 'formula="@a{%" or b').out.partition("\n\n")
    assert all(line.startswith("% ") and not {"@", "%"} & set(line[1:]) for line in comments.splitlines())
    assert records == catalog.bibtex() + "\n"


def test_a_program_takes_set_and_an_option_for_each_parameter(program):
    status, out, _ = finished = program("ex13", "--base", "7", "--digits=4")
    assert finished == program("ex13", "--set", "base=7", "digits=4")
    assert (status, "[1, 6, 6, 6, 5]" in out, "paper" in out) == (0, True, False)
    assert "exp(-1/2)" in program("ex23", "--theta", "-1/2")[1]
    assert "--base VALUE default: 3" in " ".join(program("ex13", "--help")[1].split())


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ("--bas 7", 2, "--bas"),
        ("--base -7", 2, "'-7'"),
        ("--base 1", 2, "least 2"),
        ("--base 999", 3, "limit"),
    ],
)
def test_a_program_refuses_a_bad_setting(program, arguments, status, cause):
    code, out, err = program("ex13", *arguments.split())
    assert (code, out, cause in err) == (status, "", True)

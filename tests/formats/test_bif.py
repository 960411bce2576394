import itertools
import math
import re
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tnformal.errors import LimitError, ParseError, TnformalWarning
from tnformal.formats.bif import parse_model

MODEL = """network lamp {
}
variable a {
  type discrete [ 2 ] { on, off };
}
variable b {
  type discrete [ 2 ] { lit, dark };
}
probability ( a ) {
  table .25, .75;
}
probability ( b | a ) {
  (off) .6, .4;
  (on) .1, .9;
}
"""
ROWS = "(off) .6, .4;\n  (on) .1, .9;"


def read(text):
    return parse_model(text, "m.bif")


def test_rows_are_placed_by_label():
    assert read(MODEL).marginals()["b"][{"b": "lit"}] == pytest.approx(0.475)


def test_the_child_is_the_output_and_the_last_axis():
    tensors = read(MODEL).network.tensors
    assert [(t.names, t.outputs) for t in tensors] == [(("a",), ("a",)), (("a", "b"), ("b",))]


def test_nothing_is_normalized():
    with pytest.warns(TnformalWarning, match="sums to inf"):
        assert read(MODEL.replace(".25, .75", "2, 3e400").replace(".6, .4", "0, 0")).partition() == 2


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("( b | a )", '( "b" "a" )'),
        ("( b | a )", "(b|a)"),
        ("{ on, off }", '{ "on"  "off" }'),
        ("{ on, off }", '{on// "on"; }\n off/* , x */}'),
        ("{ on, off };", "{ on, off }"),
        ("a {\n  type discrete [ 2 ]", "a{type discrete[2]"),
        ("variable a {\n  type discrete", "VARIABLE a {\n  Type DISCRETE"),
        ("probability ( a ) {\n  table", "Probability ( a ) {\n  TABLE"),
        ("table .25, .75", "default 2.5E-1 7.5e-01"),
        ("table .25, .75;", "table\n.25 // p(on | x ); {\n.75; // p(off);"),
        (ROWS, "table .1 .6 .9 .4;"),
        (ROWS, "(on) .1, .9; default .6 .4;"),
        (ROWS, "(off) .6, .4; table .1 0 .9 0;"),
        (ROWS, "table .1 .6 .9; default 0 .4;"),
        (ROWS, ROWS + ROWS),
        ("  type", '  property "position = (5, 3); }" ;\n  type'),
        ("  type", "  property url http://a.example/*/b;\n  type"),
        ("  type", '  property size = 5" // no end;\n  type'),
        ("  type", "  property two\n lines;\n  type"),
        ("  (off)", "  property function max\n  (off)"),
        ("lamp {", '"a lamp" { property source = "x"\n property y {1, 2}'),
        ("network lamp {\n}", '// { " \n/* variable c {\n */'),
        ("variable b", "Free text; on this network's next variable (b).\nvariable b"),
        ("\n", " "),
    ],
)
def test_dialects_give_the_same_model(old, new):
    assert old in MODEL
    assert read(MODEL.replace(old, new)).network == read(MODEL).network


def test_tables_may_precede_their_variables():
    cut = MODEL.index("probability")
    assert read(MODEL[cut:] + MODEL[:cut]).network == read(MODEL).network


@pytest.mark.parametrize(
    "label",
    ["Asy/Patch", "<5", ">=7.5", "12+", "20_MG_L", "None", "TRUE", "0", "table", "(1_2]", "very low", "é"],
)
def test_a_state_is_the_text_that_is_written(label):
    model = read(MODEL.replace("off", label).replace(" b ", " b? "))
    assert model.variables["a"].states == ("on", label)
    assert model.given({"a": label}).marginals()["b?"].values.tolist() == pytest.approx([0.6, 0.4])


@pytest.mark.filterwarnings("ignore:.*the row of variable")
@given(st.lists(st.integers(1, 3), min_size=2, max_size=4), st.data())
def test_a_table_runs_its_child_slowest_and_rows_come_in_any_order(dimensions, data):
    names = "abcd"[: len(dimensions)]
    states = ["xyz"[:dimension] for dimension in dimensions]
    text = "".join(
        f"variable {name} {{ type discrete [{len(s)}] {{ {' '.join(s)} }}; }}\n"
        for name, s in zip(names, states, strict=True)
    )
    text += "".join(
        f"probability ({n}) {{ table {'1 ' * len(s)}; }}\n"
        for n, s in zip(names[1:], states[1:], strict=True)
    )
    entries = {state: k for k, state in enumerate(itertools.product(*states))}
    rows = [
        f"({', '.join(key)}) {' '.join(str(entries[child, *key]) for child in states[0])};"
        for key in data.draw(st.permutations(list(itertools.product(*states[1:]))))
    ]
    for body in f"table {' '.join(map(str, entries.values()))};", "\n".join(rows):
        model = read(f"{text}probability ({' '.join(names)}) {{ {body} }}")
        assert dict(model.network[0].transpose(list(names)).items()) == entries


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (MODEL, "network x {}", "1: the file declares no variable"),
        ("lamp {", "lamp { colour red;", "1: a network block holds only properties"),
        ("variable b", "varaible b", "6: expected `network`, .* not 'varaible b'"),
        ("variable b", "variable a", "6: 'a' has a variable block in line 3 already"),
        ("discrete", "continuous", "4: variable 'a' needs one statement .* but has 'type continuous"),
        ("on, off", "on, off, odd", "4: variable 'a' announces 2 states, but lists 3"),
        ("off };", "off }; odd", "4: variable 'a' needs one statement .* but has 'odd'"),
        (" { on, off }", "", "3: variable 'a' needs one statement"),
        ("on, off", "on, on", "4: variable 'a' lists the state 'on' twice"),
        ("2 ] { on, off", "0 ] {", "4: variable 'a' lists no state"),
        ("off };", "off;", "4: the list of states is not closed"),
        ("on, off", '"on, off', "4: a quotation is never closed"),
        ("variable b", "/* variable b", "6: a comment is never closed"),
        (".75;\n}", ".75;", "11: a block opens inside the probability block of line 9"),
        (".75;\n}", ".75;\n}}", "11: '}' closes no block"),
        ("b | a", "b | A", "12: unknown variable 'A'; did you mean 'a'"),
        ("b | a", "b | b", "12: the probability block names 'b' twice"),
        ("b | a", "a", "12: 'a' has a probability block in line 9 already"),
        ("( a )", "( a | b )", "9: variable 'a' is its own ancestor"),
        ("table .25, .75;", "", "9: the table of 'a' has no numbers"),
        (".25, .75", "0,25, 0,75", "10: the table of 'a' has 4 numbers, but needs 2"),
        (".25, .75", ".25 /* a\nb */\n-.75", "12: the table of 'a': '-.75' is negative"),
        (".75;", ".75; table 1 0;", "10: .*`table` comes twice"),
        ("table", "tabel", "10: .*expected `table`"),
        (".6,", "nan,", "13: .*'nan' is not a finite"),
        (".6,", "", "13: .*a row needs 2 numbers, one a state, but has 1"),
        (".4;", ".4", "13: .*the row lacks its ';'"),
        ("(off)", "(of)", "13: .*unknown state 'of' of parent 'a'; did you mean 'off'"),
        ("(off)", "(off, on)", "13: .*names 2 states for 1 parents"),
        ("(off)", "(on)", r"14: .*the row '\(on\)' comes twice"),
        ("(off) .6, .4;", "", r"12: the table of 'b' has 1 of 2 rows .* lacks is '\(off\)'"),
        ("(off) .6, .4;", "property function max;", "12: .*`function max` .* is not expanded"),
        (".9;\n}", ".9;\n", "14: the file ends inside the probability block of line 12"),
        (".9;\n}", ".9;\n}\nvaria", "16: the file ends in 'varia'"),
    ],
)
def test_a_fault_gets_file_line_and_cause(old, new, message):
    with pytest.raises(ParseError, match=f"^m.bif, line {message}"):
        read(MODEL.replace(old, new))


def test_a_file_cut_anywhere_is_refused():
    for length in range(len(MODEL.rstrip())):
        with pytest.raises(ParseError, match=r"^m\.bif, line \d+: "):
            read(MODEL[:length])


JUNK = st.sampled_from(
    [*'{}()[];,|"\\/\n', "", "//", "/*", "property ", "default ", "-", "9" * 5000, "1e999"]
)


@pytest.mark.filterwarnings("ignore:.*the row of variable")
@given(
    st.lists(st.tuples(st.integers(0, len(MODEL)), st.integers(0, 9), JUNK | st.text(max_size=3)), max_size=3)
)
def test_a_mangled_file_is_a_typed_error_or_a_valid_model(edits):
    text = MODEL
    for start, length, junk in edits:
        text = text[:start] + junk + text[start + length :]
    with suppress(ParseError, LimitError):
        tensors = read(text).network.tensors
        assert all(0 <= entry < math.inf for tensor in tensors for entry in tensor.values.flat)


def family(parents, states, body):
    text = "variable c { type discrete [1] { x }; }\n"
    for k in range(parents):
        text += f"variable p{k} {{ type discrete [{states}] {{ {' '.join(map(str, range(states)))} }}; }}"
        text += f"probability (p{k}) {{ table {'1 ' * states}; }}"
    return text + f"probability (c | {' '.join(f'p{k}' for k in range(parents))}) {{ {body} }}"


@pytest.mark.parametrize(
    ("text", "error"),
    [
        (MODEL.replace("[ 2 ]", f"[ {10**15} ]"), ParseError),
        (MODEL.replace("[ 2 ]", f"[ {'9' * 5000} ]"), ParseError),
        (family(60, 3, "table 1;"), ParseError),
        (family(60, 3, f"({'0 ' * 60}) 1;"), ParseError),
        (family(60, 3, "default 1;"), LimitError),
        (family(70, 1, "table 1;"), LimitError),
    ],
    ids=["states", "digits", "table", "rows", "default", "axes"],
)
def test_absurd_sizes_are_refused(text, error):
    with pytest.raises(error, match=r"^m\.bif, line"):
        read(text)


@pytest.mark.parametrize(
    "states",
    [("[0,5]", "(5,9]"), ("(-inf, 0.5]", "(0.5, inf)"), ("[1,2)", "other"), ("up to [1, 2)", "very many")],
)
def test_states_may_be_intervals(states):
    low, high = states
    declared = "".join(f"variable {v} {{ type discrete [2] {{ {low}, {high} }}; }}" for v in "abc")
    roots = "probability (a) { table .5 .5; } probability (b) { table .5 .5; }"
    rows = f"default .5 .5; property no semicolon\n ({high}, {low}) .25, .75;"
    model = parse_model(f"{declared} {roots} probability (c | a, b) {{ {rows} }}", "f.bif")
    assert model.variables["c"].states == states
    assert model.network.tensors[2].values[..., 1].tolist() == [[0.5, 0.5], [0.75, 0.5]]


@pytest.mark.parametrize(
    "word", ["network", "variable", "probability", "property", "type", "discrete", "table", "default"]
)
@pytest.mark.parametrize("name", ["a", "b", "on", "lamp"])
def test_a_keyword_may_be_a_name(word, name):
    model = parse_model(re.sub(rf"\b{name}\b", word, MODEL), "f.bif")
    assert [t.values.tolist() for t in model.network.tensors] == [[0.25, 0.75], [[0.1, 0.9], [0.6, 0.4]]]

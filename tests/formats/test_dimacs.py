import contextlib
import gzip
import pickle
import tracemalloc
from fractions import Fraction
from unittest import mock

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import cnf as oracle
from tnformal.errors import LimitError, ParseError, TnformalWarning
from tnformal.formats.dimacs import parse_model

DIALECTS = ["plain", "competition", "2020", "cachet", "minic2d"]


def count(text):
    return parse_model(text, "f.cnf").partition()


@st.composite
def files(draw, dialect):
    """A file in this dialect, perhaps with a projection, and its count."""
    size = draw(st.integers(1, 8))
    variables = range(1, size + 1)
    signed = st.sampled_from([*variables, *(-v for v in variables)])
    long = st.tuples(*[st.sampled_from([v, -v]) for v in variables]).flatmap(st.permutations)
    clauses = draw(st.lists(st.lists(signed, min_size=1, max_size=6) | long, max_size=8))
    shown = draw(st.none() | st.sets(st.sampled_from(variables)))
    notes, weights = [], {}
    for v in variables if dialect != "plain" else []:
        true, false = (Fraction(draw(st.integers(0, top)), 100) for top in (100, 300))
        listed = draw(st.sampled_from([[v], [-v], [v, -v]] + [[]] * (v > 1)))
        written = dict(zip(listed, (true, false), strict=False))
        if dialect == "competition":
            weights |= {v: 1 - true, -v: 1 - true, **written} if listed else {}
            notes += [f"c p weight {literal} {w} 0" for literal, w in written.items()]
        elif dialect == "2020":
            weights |= written
            notes += [f"w {literal} {float(w):e}" for literal, w in written.items()]
        elif dialect == "minic2d":
            weights |= {v: true, -v: false}
        elif not listed:
            weights |= {v: Fraction(1, 2), -v: Fraction(1, 2)}
        else:
            weights |= {v: true, -v: 1 - true} if v in listed else {}
            notes.append(f"w {v} {float(true) if v in listed else -1}")
    if dialect == "minic2d":
        notes.append("c weights " + " ".join(str(float(weights[s * v])) for v in variables for s in (1, -1)))
    if shown is not None:
        word = draw(st.sampled_from(["c p show", "c ind", "vp"]))
        notes += [f"{word} {v} 0" for v in sorted(shown)] or [f"{word} 0"]
    gap = draw(st.sampled_from([" ", "\t", "\n"]))
    body = draw(st.permutations(notes + [gap.join(map(str, [*clause, 0])) for clause in clauses]))
    header = f"p {'wcnf' if dialect == '2020' else 'cnf'} {size} {len(clauses)}"
    return "\n".join([header, *body]), oracle.count(size, clauses, weights, shown)


@pytest.mark.parametrize("dialect", DIALECTS)
@given(data=st.data())
def test_the_count_is_the_oracles(dialect, data):
    text, expected = data.draw(files(dialect))
    assert count(text) == expected


@given(st.sampled_from(DIALECTS).flatmap(files), st.data())
def test_a_mangled_file_is_read_or_ends_in_a_typed_error(file, data):
    text, _ = file
    junk = st.text("0123456789 \n-+./ecpwh%_²٣", max_size=4) | st.sampled_from(["e999999", "9" * 5000, "nan"])
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(text)))
        text = text[:start] + data.draw(junk) + text[start + data.draw(st.integers(0, 5)) :]
    with contextlib.suppress(ParseError, LimitError):
        assert parse_model(text, "f.cnf").variables is not None


def test_a_file_cut_anywhere_is_refused():
    text = "p cnf 12 2\n1 -12 0\n10 3 0"
    for end in range(len(text)):
        with pytest.raises(ParseError, match=r"f\.cnf, line \d"):
            count(text[:end])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p cnf 0 0", 1),
        ("p cnf 70 0", 2**70),
        ("p cnf 2 2\n1 0\n0", 0),
        ("p cnf 2 2\n0\n1 2 0\nc p show 1 0", 0),
        ("p cnf 2 2\n1 1 0 2 -2 0", 2),
        ("cc a\nc p cnf 9 9\nP CNF 2  1 \n1 +2 00\n%\n0\n", 3),
        ("c weights are absent\nc ind is too\np cnf 1 0", 2),
        ("c p weight 1 0.25\np cnf 1 1\n-1 0", Fraction(3, 4)),
        ("p cnf 2 0\nw 1 2 0\nw -1 3 0", 10),
        ("p pcnf 3 1 2\nvp 1 2 0\n1 3 0", 4),
    ],
)
def test_corner_cases(text, expected):
    assert count(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p wcnf 2 1 10\n10 1 2 0", "line 1: .*MaxSAT"),
        ("p wcnf 2 1\n1 1 2 0", "line 1: .*MaxSAT"),
        ("c new style\nh 1 2 0\n3 -1 0", "line 2: .*MaxSAT"),
        ("p cnf 1 0\nc p weight 1 -0.5 0\nc end", "line 2: .*negative weight"),
        ("p cnf 1 0\nc p weight 1 1.5 0", "line 2: .*leaves -1 a negative weight"),
        ("p cnf 1 0\nc p weight 1 1/0 0", "line 2: .*divides by 0"),
        ("p cnf 1 0\nc p weight 1 0,5 0", "line 2: .*decimal point"),
        ("p cnf 1 0\nw 1 0.5\nw 1 0.6", "line 3: .*another weight in line 2"),
        ("p cnf 1 0\nw 1 0.5\nc p weight 1 0.5", "line 3: .*keep one kind"),
        ("p cnf 2 0\nc weights 1 2 3", "line 2: .*lists 3 weights"),
        ("c t mc\np cnf 1 0\nc p weight 1 0.5 0", "line 3: .*unweighted"),
        ("c t pmc\np cnf 1 0", "projected count is announced"),
        ("c p show 3 0\np cnf 2 0", "line 1: there is no variable 3"),
        ("p cnf 2 1\n1 -3 0", "line 2: there is no variable 3"),
        ("p cnf 2 1\n1 0\n2 0", "line 3: .*more clauses"),
        ("p cnf 2 1\n1 0\n%\n2 0", "line 4: .*should end"),
        ("p cnf 2 1\np cnf 2 1", "line 2: a second"),
    ],
)
def test_a_refusal_names_line_and_cause(text, message):
    with pytest.raises(ParseError, match=message):
        count(text)


@pytest.mark.parametrize("header", ["999999999999 0", "1 999999999999", "9" * 5000 + " 0"], ids=len)
def test_an_absurd_header_takes_no_memory(header):
    tracemalloc.start()
    try:
        with pytest.raises((LimitError, ParseError), match=r"f\.cnf"):
            count(f"p cnf {header}")
        assert tracemalloc.get_traced_memory()[1] < 10**6
    finally:
        tracemalloc.stop()


def test_a_clause_of_a_thousand_literals_is_a_chain():
    text = "p cnf 1000 1\n" + " ".join(str(v * (-1) ** v) for v in range(1, 1001)) + " 0\n"
    model = parse_model(text, "f.cnf")
    assert list(model.variables) == [str(v) for v in range(1, 1001)]
    assert model.partition() == 2**1000 - 1
    assert model.network == parse_model(text, "f.cnf").network
    assert count(text + "c p show " + " ".join(map(str, range(2, 1001)))) == 2**999
    assert count(text + "c p show 1 2 0") == 4


def star(arms):
    """Either the odd shown variables are all true, or the even ones, as one hidden variable chooses."""
    lines = "".join(f"{v} {(arms + 1) * (-1) ** v} 0\nc p show {v} 0\n" for v in range(1, arms + 1))
    return f"p cnf {arms + 1} {arms}\n{lines}"


def test_a_hidden_variable_may_tie_more_shown_ones_than_a_table_holds():
    assert count(star(30)) == 2 * 2**15 - 1


@given(files("plain"))
def test_projection_by_resolution_gives_the_same_count(file):
    text, expected = file
    with mock.patch("tnformal.formats.clauses.MAX_PROJECTED_ENTRIES", 0):
        assert count(text) == expected


def test_a_projection_out_of_reach_is_refused_by_name():
    with pytest.raises(LimitError, match=r"f\.cnf: the projected count"):
        count(star(1000))


@pytest.mark.parametrize("weight", ["1e-3", "7e200", "3e-400", "2e-9000"])
def test_weights_of_any_magnitude(weight):
    lines = "".join(f"c p weight {v} {weight} 0\nc p weight -{v} 1 0\n{v} 0\n" for v in range(1, 201))
    assert abs(count(f"p cnf 200 200\n{lines}") / mpmath.mpf(weight) ** 200 - 1) < 1e-12


def test_a_weight_near_one_leaves_its_complement_every_digit():
    assert count(f"p cnf 1 1\n-1 0\nw 1 0.{'9' * 60}") == pytest.approx(1e-60, rel=1e-15, abs=0)


def test_load_gives_the_shown_variables_whatever_the_name_and_encoding(tmp_path):
    path = tmp_path / "formula.txt"
    path.write_bytes(gzip.compress("c é\r\np cnf 3 2\r\n1 2 0\r\n-2 3 0\r\nc p show 1 3 0".encode("utf-16")))
    model = tn.load(path)
    assert {name: v.states for name, v in model.variables.items()} == {"1": (0, 1), "3": (0, 1)}
    assert model.marginals()["1"][{"1": 1}] == Fraction(2, 3)


@given(
    st.lists(st.lists(st.integers(-6, 6).filter(bool), max_size=9), min_size=1, max_size=3),
    st.sets(st.integers(1, 6)),
    st.sampled_from(["x", "x ", "X"]),
)
def test_xor_clauses_ask_for_an_odd_number_of_true_literals(parities, shown, mark):
    lines = [f"p cnf 6 {len(parities) + 1}", "1 -2 0", f"c ind {' '.join(map(str, shown))} 0"]
    lines += [mark + " ".join(map(str, [*literals, 0])) for literals in parities]
    states = [{v if bits >> (v - 1) & 1 else -v for v in range(1, 7)} for bits in range(64)]
    models = [s for s in states if s & {1, -2} and all(sum(k in s for k in p) % 2 for p in parities)]
    assert count("\n".join(lines)) == len({frozenset(s & shown) for s in models})
    assert count("\n".join(lines[:2] + lines[3:])) == len(models)


def test_a_long_xor_clause_is_cheap():
    assert count(f"p cnf 80 1\nx{' '.join(map(str, range(1, 81)))} 0") == 2**79


@pytest.mark.parametrize("task", ["mc", "wmc"])
@pytest.mark.parametrize("listing", ["c ind", "c p show"])
def test_the_declared_task_overrules_a_list_of_variables(task, listing):
    text = f"p cnf 4 1\n{listing} 2 3 0\n1 -2 0"
    with pytest.warns(TnformalWarning, match=f"declare `c t p{task}`"):
        assert count(f"c t {task}\n{text}") == 12
    assert count(f"c t p{task}\n{text}") == count(text) == 4
    assert count(f"c t {task}\n{listing} 1 4 0\n{text}") == 12


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("c t mc\np cnf 2 0\nc p weight -2 1 0", "line 3: a literal has a weight"),
        ("c t mc\np cnf 2 0\nw 2 1", "line 3: a literal has a weight"),
        ("c t mc\nc t pmc\np cnf 2 0", "line 2: the task is declared as both"),
        ("p cnf 2 2\n1\nx2 0", "line 3: an XOR clause opens before the closing 0 of clause 1"),
        ("p cnf 2 0\nx", "ends before the closing 0"),
    ],
)
def test_contradictory_lines(text, message):
    with pytest.raises(ParseError, match=message):
        count(text)


def test_weights_that_change_nothing_suit_an_unweighted_count():
    assert count("c t mc\np cnf 2 0\nc p weight 1 1 0\nc p weight -1 1 0") == 4


def test_a_count_makes_no_tensor_and_the_tensors_give_the_same_count():
    model = parse_model("p cnf 8 3\n1 -2 0\n-1 2 3 4 5 6 -7 0\n2 -2 0\n", "test.cnf")
    with mock.patch("tnformal.foundations.deferred.trusted_tensor", side_effect=AssertionError):
        assert model.partition() == 2**8 - 2**6 - 2
        assert model.given({"1": 1, "2": 1}).marginals()["7"][{"7": 1}] == Fraction(1, 2)
    eager = tn.MarkovNetwork(list(model.network.tensors), model.variables.values())
    assert eager.partition() == model.partition()
    assert eager.network == model.network == pickle.loads(pickle.dumps(model.network))

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import logical as oracle
from tnformal.errors import LimitError
from tnformal.logical import FormulaSyntaxError, atom, atoms, exactly_one, parse
from tnformal.logical.syntax.parsing import MAX_DEPTH
from tnformal.strategies.logical import formulas

a, b, c = atoms("a b c")
AWKWARD = [
    "or",
    "NOT",
    "exactly_one",
    "x=1",
    "x=",
    "a b",
    'q"',
    "it's",
    "\\",
    "\\U0000000a",
    "#",
    "a\nb",
    "a-",
    "1.5",
]
names = st.lists(st.sampled_from(AWKWARD) | st.text(min_size=1), min_size=1, max_size=3)


@given(names.flatmap(formulas))
def test_the_text_is_one_line_that_parses_back(formula):
    assert oracle.tree(parse(str(formula))) == oracle.tree(formula)
    assert len(str(formula).splitlines()) == 1


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        ("not a and b", ~a & b),
        ("a xor b and c", a ^ (b & c)),
        ("a or b xor c", a | (b ^ c)),
        ("a -> b or c", a.implies(b | c)),
        ("a <-> b -> c", a.iff(b.implies(c))),
        ("a->b->c", a.implies(b.implies(c))),
        ("a<->b<->c", a.iff(b).iff(c)),
        ("~a & !b ^ c | a=>b", (~a & ~b ^ c | a).implies(b)),
        ("¬a∧b⊕c∨a→b↔c", (~a & b ^ c | a).implies(b).iff(c)),
        ("NOT a And b # or c", ~a & b),
        ("not exactly_one (a or b, (c), exactly_one()) and a", ~exactly_one(a | b, c, exactly_one()) & a),
        ("account=A1->account = 'A 2'", atom("account=A1").implies(atom("account=A 2"))),
        ("state=OR or t=-1.5", atom("state=OR") | atom("t=-1.5")),
        (
            '"#1" and notary and high-risk and größe',
            atom("#1") & atom("notary") & atom("high-risk") & atom("größe"),
        ),
    ],
)
def test_grammar(text, formula):
    assert parse(text) == formula


@pytest.mark.parametrize(
    ("text", "line", "column", "problem"),
    [
        ("", 1, 1, "expected a formula, found the end"),
        ("a and  # b", 1, 6, "expected a formula, found the end"),
        ("a and\n\tor b", 2, 2, "found 'or'"),
        ("a b", 1, 3, "expected a connective"),
        ("a not b", 1, 3, "expected a connective"),
        ("(a, b)", 1, 3, "expected a connective"),
        ("Smokes(x)", 1, 7, r'propositional.*"Smokes\(x\)"'),
        ("a -> Friends(x, y)", 1, 13, r'propositional.*"Friends\(x, y\)"'),
        ("forall x Smokes(x)", 1, 1, "propositional, so there are no quantifiers"),
        ("a or EXISTS y: b", 1, 6, "no quantifiers"),
        ("∀x a", 1, 1, "no quantifiers"),
        ("a or (b", 1, 6, "never closed"),
        ("a)", 1, 2, "closes none"),
        ("()", 1, 2, "expected a formula"),
        ("exactly_one(a,)", 1, 15, "expected a formula"),
        ("exactly_one a", 1, 12, "after exactly_one"),
        ("a or 'b", 1, 6, "quote is never closed"),
        ("''", 1, 1, "empty"),
        ("a $ b", 1, 3, "unexpected '\\$'"),
    ],
)
def test_a_syntax_error_says_where(text, line, column, problem):
    with pytest.raises(FormulaSyntaxError, match=problem) as caught:
        parse(text)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.line, error.column) == (line, column)
    assert str(error).splitlines()[-1] == " " * (column + 1) + "^"


def test_an_error_in_a_long_line_of_a_file_shows_the_place():
    with pytest.raises(FormulaSyntaxError, match="line 7, column 506") as caught:
        parse("1.5: " + "a or " * 100 + "$ or a" * 100, start=4, first_line=7)
    _, excerpt, caret = str(caught.value).splitlines()
    assert excerpt[caret.index("^") - 3 :].startswith("or $")
    assert len(excerpt) < 110


@given(
    st.lists(st.sampled_from(["a", "b", "not", "&", "->", "(", ")", ",", "exactly_one(", "'", "=", "true"]))
)
def test_any_text_is_a_formula_or_a_syntax_error(tokens):
    text = " ".join(tokens)
    try:
        formula = parse(text)
    except FormulaSyntaxError as error:
        column = error.column
    else:
        assert parse(str(formula)) == formula
        return
    assert 1 <= column <= len(text) + 1


def test_nesting_is_read_up_to_the_limit():
    assert parse("(" * MAX_DEPTH + "a" + ")" * MAX_DEPTH) == a
    with pytest.raises(LimitError, match=f"column {MAX_DEPTH + 1}"):
        parse("(" * 10**6 + "a" + ")" * 10**6)


@pytest.mark.parametrize(
    ("text", "line", "column"), [("a or\nb or\n  ? or\nc", 3, 3), ("\n?", 2, 1), ("a ?\n\n", 1, 3)]
)
def test_the_place_of_a_fault_among_several_lines(text, line, column):
    with pytest.raises(FormulaSyntaxError) as caught:
        parse(text)
    assert (caught.value.line, caught.value.column) == (line, column)


@pytest.mark.parametrize(("name", "cells"), [("é", 1), ("e\u0301", 1), ("e\u20dd", 1), ("雨", 2), ("Ａ", 2)])
def test_the_caret_stands_under_the_fault_in_a_terminal(name, cells):
    with pytest.raises(FormulaSyntaxError) as caught:
        parse(f"'{name}' ?")
    assert str(caught.value).splitlines()[-1] == " " * (2 + cells + 3) + "^"


@pytest.mark.parametrize(
    ("text", "column", "problem"),
    [
        ("exactly_one", 12, "expected '\\('"),
        ("a or exactly_one (b", 18, "never closed"),
        ("a exactly_one(b)", 14, "found 'exactly_one'"),
    ],
)
def test_faults_around_exactly_one(text, column, problem):
    with pytest.raises(FormulaSyntaxError, match=f"column {column}: .*{problem}"):
        parse(text)


def test_only_quotes_are_stripped_from_a_name():
    assert parse("X or XaX").atoms == ("X", "XaX")

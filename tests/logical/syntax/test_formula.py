import copy
import functools
import operator
import pickle

import pytest
from hypothesis import given

from tests.oracle import logical as oracle
from tnformal.errors import InputError, LimitError
from tnformal.logical import Formula, all_of, any_of, atom, atoms, exactly_one, head, parse
from tnformal.logical.syntax import formula as module
from tnformal.strategies.logical import formulas

a, b, c = atoms("a, b c")


@given(formulas("ab", max_connectives=2), formulas("ab", max_connectives=2))
def test_formulas_are_equal_exactly_when_their_trees_are(one, other):
    assert (one == other) == (oracle.tree(one) == oracle.tree(other)) == (len({one, other}) == 1)


@given(formulas())
def test_pickling_keeps_the_tree_and_atoms_come_in_order(formula):
    assert oracle.tree(pickle.loads(pickle.dumps(formula))) == oracle.tree(formula)
    assert list(formula.atoms) == oracle.atoms(formula)


def test_operators_build_the_connectives_and_accept_text():
    assert (~a & b ^ c | a).implies(b).iff(c) == parse("not a and b xor c or a -> b <-> c")
    assert ("a or b" & c, "a" | b, "a" ^ b, a & "b") == ((a | b) & c, a | b, a ^ b, a & b)
    assert all_of(a, b, c) == all_of([a, "b", c]) == all_of({c, b, a}) == a & b & c
    assert (any_of(a, b), any_of([]), all_of()) == (a | b, parse("false"), parse("true"))
    assert exactly_one(a, b) == exactly_one(["a", "b"])


@pytest.mark.parametrize("step", [operator.and_, lambda f, x: x.implies(f), lambda f, x: ~f])
def test_nothing_recurses_on_depth(step):
    deep, twin = (functools.reduce(step, atoms(f"a{k}" for k in range(3000))) for _ in range(2))
    assert deep == twin == parse(str(deep)) == pickle.loads(pickle.dumps(deep)) == copy.deepcopy(deep)
    assert hash(deep) == hash(twin)
    assert len(repr(deep)) < 80


def test_an_exponentially_long_text_is_refused_but_its_formula_works():
    doubled = functools.reduce(lambda f, _: f & f, range(200), a)
    assert pickle.loads(pickle.dumps(doubled)).atoms == ("a",)
    with pytest.raises(LimitError, match="longer than"):
        str(doubled)


def test_a_formula_has_no_truth_value_and_cannot_change():
    with pytest.raises(InputError, match="neither true nor false"):
        _ = a and b
    with pytest.raises(AttributeError):
        a.name = "b"


@pytest.mark.parametrize(
    "build",
    [
        lambda: atom(""),
        lambda: atom(3),
        lambda: atoms(3),
        lambda: atom(head(a).name),
        lambda: a & 1,
        lambda: a.implies(["not", "b"]),
        lambda: Formula("a and b"),
        lambda: Formula("and", [a]),
        lambda: Formula("not", ["a"]),
    ],
)
def test_a_malformed_formula_is_refused(build):
    with pytest.raises(InputError):
        build()


def test_a_name_may_hold_a_lone_surrogate():
    assert parse(str(atom("\udc80"))) == atom("\udc80") != atom("\udc81")


def test_the_lengths_at_which_a_text_is_shortened_or_refused(monkeypatch):
    assert atom("a" * 48).label == "a" * 48
    assert atom("a" * 25 + "b" * 24).label == f"{'a' * 20} ... {'b' * 20}"
    assert repr(atom("a" * 1000)).startswith("parse(")
    assert repr(atom("a" * 1001)).startswith("<Formula")
    monkeypatch.setattr(module, "MAX_TEXT", 5)
    assert str(~atom("a")) == "not a"
    with pytest.raises(LimitError):
        str(~atom("ab"))


@pytest.mark.parametrize(
    "text",
    ["a and (b and c)", "a and b and c", "a and (b xor c)", "(a -> b) -> c", "a -> b -> c", "(a <-> b) -> c"],
)
def test_brackets_are_written_exactly_where_needed(text):
    assert str(parse(text)) == text


def test_a_formula_does_not_equal_its_text():
    assert atom("a") != "a"


def test_commas_part_names_and_constants_are_written_as_words():
    assert atoms("a,b, c") == atoms("a b c")
    assert str(parse("true or false")) == "true or false"
    assert str(parse("(a or b) -> c")) == "a or b -> c"

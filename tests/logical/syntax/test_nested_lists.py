import functools

import pytest

from tests.oracle import logical as oracle
from tnformal.errors import LimitError, ParseError, UnknownNameError
from tnformal.logical import atom, count_models, from_nested_list, parse
from tnformal.logical.syntax.nested_lists import MAX_RULE_DIGITS
from tnformal.logical.syntax.parsing import MAX_DEPTH

MEANINGS = {
    "and": all,
    "or": any,
    "not": lambda bits: not bits[0],
    "imp": lambda bits: bits[-1] or not all(bits[:-1]),
    "eq": lambda bits: len(set(bits)) == 1,
    "xor": lambda bits: len(set(bits)) == 2,
    "neq": lambda bits: len(set(bits)) == 2,
    "id": lambda bits: bits[0],
    "lpas": lambda bits: bits[0],
    "rpas": lambda bits: bits[-1],
    "pas0": lambda bits: bits[0],
    "exactly_one": lambda bits: sum(bits) == 1,
}


@pytest.mark.parametrize("connective", MEANINGS)
def test_each_connective_and_its_negation_at_each_arity(connective):
    for names in "a", "ab", "abc", "abcd":
        plain, negated = (from_nested_list([prefix + connective, *names]) for prefix in ("", "n"))
        assert sorted(plain.atoms) == list(names)
        for state in oracle.states(names):
            expected = MEANINGS[connective](list(state.values()))
            assert (oracle.value(plain, state), oracle.value(negated, state)) == (expected, not expected)


def test_every_wolfram_rule_of_three_arguments():
    for rule in range(256):
        formula = from_nested_list([str(rule), "a", "b", "c"])
        assert sorted(formula.atoms) == ["a", "b", "c"]
        assert sum(bit << row for row, bit in enumerate(oracle.table([formula], "abc").values())) == rule


@pytest.mark.parametrize(
    ("connective", "count"),
    [("imp", 2**1000 - 1), ("eq", 2), ("pas7", 2**999), ("30", 4)],
    ids=lambda x: str(x)[:4],
)
def test_a_thousand_arguments(connective, count):
    assert count_models(from_nested_list([connective, *(f"x{k}" for k in range(1000))])) == count


def test_strings_are_names():
    assert from_nested_list(("or", "no", ["a and b"])) == atom("no") | atom("a and b")
    assert from_nested_list(["xor", "a", ["imp", "b", "c"]]) == parse("a xor (b -> c)")


def test_a_shared_list_is_read_once():
    shared = functools.reduce(lambda inner, _: ["or", inner, inner], range(100), "a")
    assert count_models(from_nested_list(shared)) == 1


def test_deep_and_circular_lists_are_refused():
    circular = ["not"]
    circular.append(circular)
    for expression in circular, functools.reduce(lambda inner, _: ["not", inner], range(1001), "a"):
        with pytest.raises(LimitError, match="nested more than"):
            from_nested_list(expression)


@pytest.mark.parametrize(
    ("expression", "error", "culprit"),
    [
        (["andd", "a", "b"], UnknownNameError, "did you mean 'and'"),
        ([], ParseError, r"\[\]"),
        (["or", "a", 0.5], ParseError, "0.5"),
        (["pas2", "a", "b"], ParseError, "pas2"),
        (["16", "a", "b"], ParseError, "too large"),
        (["9" * 5000, "a"], LimitError, "5,000 digits"),
    ],
)
def test_a_malformed_list_is_refused(expression, error, culprit):
    with pytest.raises(error, match=culprit):
        from_nested_list(expression)


def test_the_deepest_list_that_is_read():
    deepest = functools.reduce(lambda inner, _: ["id", inner], range(MAX_DEPTH), "a")
    assert from_nested_list(deepest) == atom("a")
    with pytest.raises(LimitError):
        from_nested_list(["id", deepest])


def test_the_longest_rule_number_that_is_read():
    assert from_nested_list(["2".zfill(MAX_RULE_DIGITS), "a"]) == atom("a")

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tnformal.errors import LimitError, ParseError
from tnformal.formats.tnreason_yaml import parse_rules

BASE = """\
categoricalConstraints:
  account: [A1, A2, on]
evidence:
  no: true
  'null': 0
facts:
  first: &shared
  - imp
  - on
  - [not, no]
  second: yes
weightedFormulas:
  usual: [or, *shared, '1', -1e-3]
  lone: [A1, 2]
  rule: ['6', A1, A2, 0.30000000000000004]
"""


def test_every_key_is_read_and_words_stay_names():
    rules = parse_rules(BASE, "kb.yaml")
    assert str(rules).splitlines() == [
        "exactly_one(A1, A2, on)  # account",
        "no  # evidence",
        "not null  # evidence",
        "on -> not no  # first",
        "yes  # second",
        "-0.001: (on -> not no) or 1  # usual",
        "2.0: A1  # lone",
        "0.30000000000000004: not A1 and A2 or A1 and not A2  # rule",
    ]
    assert [rule.line for rule in rules] == [2, 4, 5, 7, 11, 13, 14, 15]
    assert tn.parse_rules(str(rules)) == rules == rules.decided(rules)


def test_a_section_may_be_empty():
    assert parse_rules("evidence: {}\nweightedFormulas:\nfacts: {f: [a]}", "kb.yaml").atoms == ("a",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("facts: {}\nweightedFormula: {}", "line 2: unknown key 'weightedFormula'; did you mean"),
        ("facts:\n  f: a\n  f: b", "line 3: the key 'f' is repeated"),
        ("facts: {}\nfacts: {}", "line 2: the key 'facts' is repeated"),
        ("facts: [a]", "'facts' must hold entries"),
        ("- a", "the file must hold entries"),
        ("facts: {[a]: b}", "key that is no name"),
        ("facts:\n  f: [und, a, b]", "line 2: 'f' in facts: unknown connective 'und'"),
        ("facts: {f: [and, a, b, 1.5]}", "'1.5' is out of place"),
        ("facts: {f: {a: b}}", "not a mapping"),
        ("facts: {f: }", "non-empty"),
        ("weightedFormulas: {w: [and, [or, a, 2], b, 1]}", "'2' is out of place"),
        ("weightedFormulas: {w: [and, a, b]}", "'w' in weightedFormulas: a weight is .* not 'b'"),
        ("weightedFormulas: {w: [a, .nan]}", "not '.nan'"),
        ("weightedFormulas: {w: a}", "ends in its weight"),
        ("categoricalConstraints: {c: [a, a]}", "'a' is listed twice"),
        ("categoricalConstraints: {c: []}", "exactly one holds"),
        ("evidence: {a: 0.5}", "'a' in evidence: evidence is 0, 1"),
        ("facts: {f: !!python/tuple [a]}", "the tag .*python/tuple"),
        ("facts: {f: &self [not, *self]}", r"\*self follows no complete anchor"),
        ("facts: {}\n---\nfacts: {}", "line 2: a second YAML document"),
        ("facts:\n\tf: a", r"(?s)line 2, column 1: .*\^"),
        ("facts: {f: \x01}", "column 12: YAML does not allow"),
        ('facts: {f: "\\UFFFFFFFF"}', "out of range"),
    ],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(ParseError, match=message) as caught:
        parse_rules(text, "kb.yaml")
    assert str(caught.value).startswith("kb.yaml, line ")


def test_absurd_sizes_are_refused():
    doubling = "".join(f"  f{k + 1}: &f{k + 1} [and, *f{k}, *f{k}]\n" for k in range(60))
    with pytest.raises(LimitError, match="aliases repeat"):
        parse_rules(f"facts:\n  f0: &f0 a\n{doubling}", "kb.yaml")
    with pytest.raises(LimitError, match="nested more than 1,000"):
        parse_rules("facts:\n  f:\n    " + "- " * 50_000 + "a", "kb.yaml")
    with pytest.raises(LimitError, match="longer than"):
        parse_rules("facts: {f: " + "[eq, a, " * 40 + "b" + ", c]" * 40 + "}", "kb.yaml")


@given(st.integers(0, len(BASE)), st.integers(0, 12), st.text("[]{}:,-*&!?'\"#\n a1", max_size=3))
def test_a_mangled_file_is_refused_or_can_be_saved(start, cut, inserted):
    try:
        outcome = parse_rules(BASE[:start] + inserted + BASE[start + cut :], "kb.yaml")
    except ParseError as error:
        outcome = str(error)
    if isinstance(outcome, str):
        assert outcome.startswith("kb.yaml, line ")
    else:
        assert tn.parse_rules(str(outcome)) == outcome

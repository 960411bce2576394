import pytest

from tnformal.hybrid.rules.rule import Rule
from tnformal.hybrid.rules.rules_file import parse_rules
from tnformal.hybrid.rules.verdicts import cited, require_consistent
from tnformal.logical import ConflictError, parse


def test_positions_count_among_all_rules():
    rules = parse_rules("2: not b\nc\na\na -> b")
    require_consistent(rules, rules.name)
    found = rules.explain("b")
    assert (found.verdict, found.because) == ("entailed", (2, 3))


@pytest.mark.parametrize(
    ("text", "name", "heading", "lines"),
    [
        (
            "c\n1: c\na # given\nnot a",
            "x.rules",
            "x.rules: these 2 hard",
            ["  line 3: a  # given", "  line 4: not a"],
        ),
        ("c\na and not a", "", "this hard rule", ["  line 2: a and not a"]),
    ],
)
def test_a_conflict_quotes_its_lines(text, name, heading, lines):
    with pytest.raises(ConflictError, match=f"^{heading}") as refusal:
        require_consistent(parse_rules(text, name), name)
    assert str(refusal.value).splitlines()[1:] == lines


def test_a_rule_from_no_file_is_cited_as_added():
    assert cited([Rule(parse("a"), weight=2)]) == ["  added: 2.0: a"]

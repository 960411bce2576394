import pytest
from hypothesis import given

from tests.oracle import logical as oracle
from tnformal.errors import HypothesisError
from tnformal.logical import entails, parse, sufficient_part
from tnformal.strategies.logical import entailment_questions, knowledge_bases


@pytest.mark.paper("theorem-7")
@given(entailment_questions(entailed=True), knowledge_bases("cde"))
def test_what_a_part_entails_the_whole_entails(question, rest):
    part, formula = question
    assert entails(part, formula)
    assert entails(rest + part, formula)
    assert oracle.entails(rest + part, formula)


@pytest.mark.paper("theorem-7")
@given(entailment_questions())
def test_the_sufficient_part_is_minimal(question):
    base, formula = question
    if not oracle.entails(base, formula):
        with pytest.raises(HypothesisError, match="does not entail"):
            sufficient_part(base, formula)
        return
    part = sufficient_part(base, formula)
    remaining = iter(base)
    assert all(member in remaining for member in part)
    assert oracle.entails(part, formula)
    assert not any(oracle.entails(part[:k] + part[k + 1 :], formula) for k in range(len(part)))


def test_looking_at_parts_is_not_complete():
    base = [parse(text) for text in ("a", "a -> b", "b -> c")]
    assert sufficient_part(base, "c") == base
    assert not any(entails(base[:k] + base[k + 1 :], "c") for k in range(3))


def test_a_minimal_conflict_and_a_tautology():
    assert sufficient_part(["a", "b", "c", "not a"], "false") == [parse("a"), parse("not a")]
    assert sufficient_part(["a"], "b or not b") == []

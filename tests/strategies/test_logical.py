from collections import Counter

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis.errors import InvalidArgument

from tests.oracle import logical as oracle
from tnformal.strategies.logical import entailment_questions, formulas, knowledge_bases

SEARCH = settings(max_examples=2000, phases=[Phase.generate], derandomize=True, database=None)


def compound(formula):
    return [node for node in oracle.nodes(formula) if node.arguments]


HARD_CASES = {
    **{
        name: lambda f, name=name: any(n.connective == name for n in oracle.nodes(f))
        for name in oracle.MEANINGS
    },
    "a lone atom": lambda f: f.connective == "atom",
    "a repeated argument": lambda f: any(len(set(n.arguments)) < len(n.arguments) for n in compound(f)),
    "a shared subformula": lambda f: len(set(compound(f))) < len(compound(f)),
    "no model": lambda f: not oracle.models([f], "abcd"),
}


@pytest.mark.parametrize("case", HARD_CASES)
def test_formulas_reach(case):
    assert HARD_CASES[case](find(formulas(), HARD_CASES[case], settings=SEARCH))


@given(formulas(["p", "q r"], max_connectives=2))
def test_formulas_keep_to_their_atoms_and_size(formula):
    assert set(oracle.atoms(formula)) <= {"p", "q r"}
    assert len(set(compound(formula))) <= 2


@given(entailment_questions(entailed=True))
def test_an_entailed_formula_is_entailed(question):
    assert oracle.entails(*question)


def test_each_answer_to_a_question_is_common():
    answers = Counter()

    @given(entailment_questions())
    def count(question):
        answers[oracle.entails(*question), oracle.contradicts(*question)] += 1

    count()
    for answer in (True, False), (False, True), (False, False):
        assert answers[answer] >= answers.total() / 12


def test_bad_options_are_refused():
    with pytest.raises(InvalidArgument, match="min_size"):
        knowledge_bases(min_size=3, max_size=2)
    with pytest.raises(InvalidArgument, match="atom"):
        find(formulas([]), lambda formula: True, settings=SEARCH)

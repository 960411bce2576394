import pytest
from hypothesis import given

from tests.oracle import core
from tests.oracle import logical as oracle
from tnformal import Variable, contract
from tnformal.errors import HypothesisError
from tnformal.logical import add_entailed, knowledge_base, truth_table
from tnformal.strategies.logical import entailment_questions

ATOMS = [Variable(name) for name in "abcd"]


@pytest.mark.paper("theorem-8")
@given(entailment_questions())
def test_the_base_is_unchanged_exactly_when_the_formula_is_entailed(question):
    base, formula = question
    before = oracle.table(base, "abcd")
    unchanged = core.entries(contract(knowledge_base([*base, formula]), ATOMS)) == before
    assert unchanged == oracle.entails(base, formula)
    if unchanged:
        assert core.entries(contract(add_entailed(base, formula), ATOMS)) == before
    else:
        with pytest.raises(HypothesisError, match="does not entail"):
            add_entailed(base, formula)


def test_consequences_are_stored_one_after_another():
    base = ["a or b", "a -> b", "b -> c"]
    network = add_entailed(add_entailed(base, "b"), "c")
    assert {truth_table("b"), truth_table("c")} <= set(network.values())
    assert truth_table(network) == truth_table(base)

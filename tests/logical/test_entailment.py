import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tests.oracle import logical as oracle
from tnformal import Tensor, Variable
from tnformal.errors import HypothesisError
from tnformal.logical import all_of, any_of, atoms, contradicts, entails, verdict
from tnformal.strategies.foundations import BOOLEAN_ENTRIES, tensors, variable_lists
from tnformal.strategies.logical import entailment_questions


@pytest.mark.paper("definition-20")
@given(entailment_questions())
def test_entailment_is_inclusion_of_models(question):
    entailed, contradicted = oracle.entails(*question), oracle.contradicts(*question)
    assert (entails(*question), contradicts(*question)) == (entailed, contradicted)
    if entailed and contradicted:
        with pytest.raises(HypothesisError, match="no model"):
            verdict(*question)
    else:
        assert verdict(*question) == ["contingent", "entailed", "contradicted"][entailed + 2 * contradicted]


@pytest.mark.paper("definition-20")
@given(variable_lists(max_size=3), st.data())
def test_entailment_over_categorical_variables(variables, data):
    scopes = st.lists(st.sampled_from(variables), unique=True, min_size=1, max_size=2)
    *base, formula = data.draw(st.lists(tensors(scopes, entries=BOOLEAN_ENTRIES), min_size=2, max_size=4))
    inside, outside = (
        {state for state, entry in core.contract(part, variables).items() if entry}
        for part in (base, [formula])
    )
    assert (entails(base, formula), contradicts(base, formula)) == (inside <= outside, not inside & outside)


def test_one_counterexample_among_very_many_models_decides():
    many = atoms(f"x{k}" for k in range(1200))
    assert verdict([], any_of(many)) == verdict(any_of(many), all_of(many)) == "contingent"


def test_a_formula_can_ask_for_the_state_of_a_variable():
    base = Tensor([0, 1, 1], Variable("size", ["small", "medium", "large"]))
    answers = [verdict(base, text) for text in ("size=medium xor size=large", "size=small", "size=large")]
    assert answers == ["entailed", "contradicted", "contingent"]

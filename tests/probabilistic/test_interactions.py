import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tests.oracle import probabilistic as oracle
from tnformal import Tensor, contract
from tnformal.errors import DimensionError, HypothesisError, UnknownNameError
from tnformal.probabilistic import interaction, interaction_terms
from tnformal.strategies import tensors, variable_lists
from tnformal.strategies.foundations import POSITIVE_ENTRIES


def states_of(tensor):
    return st.sampled_from(core.assignments(core.domains(tensor)))


@pytest.mark.paper("lemma-4")
@given(tensors(entries=POSITIVE_ENTRIES), st.data())
def test_the_interaction_terms_multiply_to_the_tensor(tensor, data):
    reference = data.draw(states_of(tensor))
    terms = interaction_terms(tensor, reference)
    assert core.contract(terms, tensor.names) == core.entries(tensor)
    assert list(terms) == oracle.subsets(tensor.names)
    for scope, term in terms.items():
        assert core.entries(term, scope) == oracle.interaction(tensor, scope, reference)


@pytest.mark.paper("lemma-5")
@given(variable_lists(min_size=2, min_dimension=2, max_size=3), st.booleans(), st.data())
def test_the_terms_of_a_pair_are_one_exactly_when_it_is_independent(variables, decouple, data):
    a, b, *rest = variables
    scopes = [[a, *rest], [b, *rest]] if decouple else [variables]
    tensor = contract([data.draw(tensors(scope, entries=POSITIVE_ENTRIES)) for scope in scopes], variables)
    reference = data.draw(states_of(tensor))
    terms = [interaction(tensor, [b, *others, a], reference) for others in oracle.subsets(rest)]
    trivial = all(set(core.entries(term).values()) == {1} for term in terms)
    assert trivial == oracle.is_independent(tensor, [a.name], [b.name], [variable.name for variable in rest])


def test_a_partial_reference_is_completed_by_first_states():
    assert interaction(Tensor([[1, 2], [3, 4]], ["A", "B"]), [], {"A": 1}).item() == 3


def test_bad_input_is_refused():
    table = Tensor([[1, 2], [3, 4]], ["A", "B"])
    with pytest.raises(HypothesisError, match=r"\{'A': 1\} is 0"):
        interaction_terms(Tensor([1, 0], ["A"]))
    with pytest.raises(HypothesisError, match="is -1"):
        interaction(Tensor([-1, 1], ["A"]), "A")
    with pytest.raises(UnknownNameError, match="'Q'"):
        interaction(table, "Q")
    with pytest.raises(UnknownNameError, match="state 5"):
        interaction_terms(table, {"A": 5})
    with pytest.raises(DimensionError, match="'A'"):
        interaction(table, ["A", "A"])

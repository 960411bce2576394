import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tnformal import Variable, contract
from tnformal.errors import InputError, UnknownNameError
from tnformal.foundations import one_hot
from tnformal.strategies import tensors, variable_lists


def states(variables):
    return st.tuples(*(st.sampled_from(v.states) for v in variables)).map(
        lambda state: dict(zip(variables, state, strict=True))
    )


@pytest.mark.paper("definition-5")
@given(variable_lists(min_size=0, max_size=3), st.data())
def test_one_hot_encodings_are_orthonormal(variables, data):
    x, y = data.draw(states(variables)), data.draw(states(variables[::-1]))
    assert {state: entry for state, entry in core.entries(one_hot(x)).items() if entry} == {
        tuple(x.values()): 1
    }
    assert core.contract([one_hot(x), one_hot(y)]) == {(): x == y}


@pytest.mark.paper("definition-5")
@given(variable_lists(), st.data())
def test_a_joint_state_is_the_product_of_its_parts(variables, data):
    x = data.draw(states(variables))
    assert core.entries(one_hot(x)) == core.contract(
        [one_hot({v: state}) for v, state in x.items()], variables
    )


@pytest.mark.paper("definition-5")
@given(tensors(variable_lists()), st.data())
def test_contracting_with_one_takes_a_slice(tensor, data):
    cut = data.draw(st.integers(1, len(tensor.names)))
    x = data.draw(states(tensor.variables[:cut]))
    expected = {
        state[cut:]: v for state, v in core.entries(tensor).items() if state[:cut] == tuple(x.values())
    }
    assert core.entries(contract([tensor, one_hot(x)], tensor.names[cut:])) == expected


@pytest.mark.parametrize(
    ("state", "error", "culprit"),
    [
        ({"A": 0}, InputError, "'A'.*pass a Variable"),
        ([Variable("A")], InputError, "mapping"),
        ({Variable("A"): 2}, UnknownNameError, "state 2 of variable 'A'"),
    ],
)
def test_bad_input_names_the_culprit(state, error, culprit):
    with pytest.raises(error, match=culprit):
        one_hot(state)

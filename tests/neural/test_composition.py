import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core, neural
from tnformal import Tensor, Variable
from tnformal.errors import HypothesisError
from tnformal.foundations import basis_encoding
from tnformal.neural import compose
from tnformal.strategies import neurons, variable_lists

X, H, Y = map(Variable, "XHY")


@st.composite
def compositions(draw):
    arguments = draw(variable_lists(max_size=3))
    some_arguments = st.lists(st.sampled_from(arguments), unique=True)
    heads = draw(variable_lists(max_size=3, prefix="H"))
    inner = [draw(neurons(draw(st.just(arguments) | some_arguments), [head])) for head in heads]
    read = draw(st.permutations(heads + draw(some_arguments)[:1]))
    return draw(neurons(read, draw(variable_lists(max_size=2, prefix="Y")))), inner


def encode(neuron):
    return basis_encoding(neuron.function, neuron.inputs, neuron.outputs)


@pytest.mark.paper("lemma-2")
@given(compositions())
def test_composed_encodings_are_the_encoding_of_the_composition(composition):
    outer, inner = composition
    whole = compose(encode(outer), map(encode, inner))
    assert core.entries(whole) == neural.encoding([outer, *inner], whole.names)
    assert whole.outputs == whole.names[: len(outer.outputs)] == tuple(neural.names(outer.outputs))


@pytest.mark.parametrize(
    ("outer", "inner", "culprit"),
    [
        (Tensor([1, 2], [H]), [basis_encoding(abs, [X], H)], "'outer' has no outputs"),
        (basis_encoding(abs, [H], Y), [Tensor([1, 2], [H])], "0 has no outputs"),
        (basis_encoding(abs, [X], Y), [basis_encoding(abs, [X], H)], r"inner outputs \['H'\]"),
        (basis_encoding(abs, [H], Y), 2 * [basis_encoding(abs, [X], H)], "'H' is an output of both"),
        (basis_encoding(abs, [H], Y), [basis_encoding(abs, [Y], H)], "acyclic"),
    ],
)
def test_what_is_no_composition_is_refused(outer, inner, culprit):
    with pytest.raises(HypothesisError, match=culprit):
        compose(outer, inner)

import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tnformal import Tensor, Variable, contract
from tnformal.errors import DimensionError, InputError, LimitError, UnknownNameError
from tnformal.foundations import basis_encoding, is_normalized, one_hot
from tnformal.foundations.basis_encoding import image_variable
from tnformal.strategies import variable_lists

X, Y = Variable("X"), Variable("Y")


@st.composite
def functions(draw):
    """A table from the states of some inputs to those of some outputs."""
    inputs, outputs = (
        draw(variable_lists(min_size=0, max_size=3)),
        draw(variable_lists(max_size=2, prefix="Y")),
    )
    images = st.tuples(*(st.sampled_from(v.states) for v in outputs))
    return {x: draw(images) for x in itertools.product(*(v.states for v in inputs))}, inputs, outputs


@pytest.mark.paper("definition-6")
@given(functions())
def test_the_encoding_is_the_normalized_boolean_graph_of_the_function(function):
    table, inputs, outputs = function
    encoding = basis_encoding(lambda *x: table[x], inputs, outputs)
    assert {state: v for state, v in core.entries(encoding).items() if v} == {
        y + x: 1 for x, y in table.items()
    }
    assert encoding.outputs == tuple(v.name for v in outputs)
    assert encoding.is_boolean
    assert is_normalized(encoding, given=inputs)


@pytest.mark.paper("definition-6")
@given(functions(), st.data())
def test_a_one_hot_goes_to_the_one_hot_of_its_value(function, data):
    table, inputs, outputs = function
    x = data.draw(st.sampled_from(list(table)))
    encoding = basis_encoding(lambda *x: table[x], inputs, outputs)
    image = core.entries(contract([encoding, one_hot(dict(zip(inputs, x, strict=True)))], outputs))
    assert image == {y: y == table[x] for y in image}


def test_labels_enumerate_any_finite_sets():
    word, pair = Variable("word", ["to", "be"]), Variable("pair", [("b", "e"), ("t", "o"), None])
    assert basis_encoding(tuple, [word], pair) == Tensor([[0, 1], [1, 0], [0, 0]], [pair, word])


def test_an_image_without_an_order_is_listed_as_met():
    assert image_variable("Y", ["b", None, "b", 1].__getitem__, [Variable("X", 4)]).states == ("b", None, 1)


@pytest.mark.parametrize(
    ("attempt", "error", "culprit"),
    [
        (lambda: basis_encoding(lambda x: x + 1, [X], Y), UnknownNameError, "state 2 of variable 'Y'"),
        (lambda: basis_encoding(lambda x: x, [X], [Y]), DimensionError, r"maps \(0,\) to 0"),
        (lambda: basis_encoding(lambda x: x, [X], X), DimensionError, "'X' labels two axes"),
        (lambda: basis_encoding(lambda x: x, ["X"], Y), InputError, "'X'.*pass a Variable"),
        (lambda: basis_encoding(lambda x: x, [X], "Y"), InputError, "'Y'.*pass a Variable"),
        (lambda: image_variable("Y", lambda x: [x], [X]), InputError, r"maps \(0,\) to \[0\]"),
        (lambda: image_variable("Y", lambda x: math.nan, [X]), InputError, "nan"),
        (lambda: basis_encoding(max, [Variable(f"X{k}") for k in range(60)], Y), LimitError, None),
    ],
)
def test_bad_input_names_the_culprit(attempt, error, culprit):
    with pytest.raises(error, match=culprit):
        attempt()

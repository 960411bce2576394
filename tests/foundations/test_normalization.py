from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tnformal import Tensor, normalize
from tnformal.errors import DimensionError, UnknownNameError
from tnformal.foundations import is_normalized
from tnformal.strategies import networks, tensors, variable_lists


@st.composite
def splits(draw, names):
    """Outgoing and incoming names, which need not be all."""
    order = draw(st.permutations(list(names)))
    roles = [draw(st.sampled_from(["out", "in", "closed"])) for _ in order]
    return [[name for name, role in zip(order, roles, strict=True) if role == side] for side in ("out", "in")]


@pytest.mark.paper("definition-4")
@given(networks(), st.data())
def test_slices_sum_to_one_and_a_second_normalization_changes_nothing(network, data):
    keep, incoming = data.draw(splits(network.variables))
    result = normalize(network, keep, given=incoming)
    assert (result.names, result.outputs) == ((*keep, *incoming), tuple(keep))
    assert core.entries(result) == core.normalize(network, keep, incoming)
    assert set(core.contract(result, incoming).values()) == {1}
    assert normalize(result, keep, given=incoming) == result


@pytest.mark.paper("definition-4")
@given(tensors(variable_lists(min_size=2, max_size=3, min_dimension=2)), st.data())
def test_a_zero_slice_turns_uniform(tensor, data):
    incoming, *outgoing = tensor.variables
    state = data.draw(st.sampled_from(incoming.states))
    mask = Tensor([int(other != state) for other in incoming.states], [incoming])
    shares = core.entries(normalize([tensor, mask], outgoing, given=[incoming]).slice({incoming.name: state}))
    assert set(shares.values()) == {Fraction(1, len(shares))}


@pytest.mark.paper("definition-4")
@given(tensors(), st.booleans(), st.data())
def test_normalized_means_equal_to_its_normalization(tensor, normalized, data):
    _, incoming = data.draw(splits(tensor.names))
    outgoing = [name for name in tensor.names if name not in incoming]
    if normalized:
        tensor = normalize(tensor, outgoing, given=incoming)
    unchanged = core.entries(tensor, outgoing + incoming) == core.normalize(tensor, outgoing, incoming)
    assert is_normalized(tensor, incoming) == unchanged


def test_slices_far_apart_in_size_keep_their_shares():
    tensor = Tensor([[1e-200, 1e200], [2e-200, 1e200]], ["A", "B"])
    expected = Tensor([[1 / 9, 1 / 2], [8 / 9, 1 / 2]], ["A", "B"])
    assert normalize([tensor] * 3, ["A"], given=["B"]).is_close(expected)


def test_expressions():
    z = sympy.Symbol("z")
    result = normalize(Tensor([[1, z], [z, -z]], ["A", "B"]), ["A"], given=["B"])
    assert result == Tensor([[1 / (1 + z), Fraction(1, 2)], [z / (1 + z), Fraction(1, 2)]], ["A", "B"])
    assert is_normalized(result, ["B"])


def test_only_floats_get_a_tolerance():
    assert is_normalized(Tensor([0.1] * 10, ["A"]))
    assert not is_normalized(Tensor([0.5, 0.500001], ["A"]))
    assert not is_normalized(Tensor([1, Fraction(1, 10**30)], ["A"]))


def test_bad_names():
    tensor = Tensor([1, 2], ["A"])
    with pytest.raises(DimensionError, match="'A'"):
        normalize(tensor, ["A"], given=["A"])
    with pytest.raises(UnknownNameError, match="'B'"):
        is_normalized(tensor, ["B"])

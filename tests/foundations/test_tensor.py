import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tnformal import Tensor, Variable
from tnformal.errors import DimensionError, EntryError, InputError, UnknownNameError
from tnformal.strategies import tensors, variable_lists
from tnformal.strategies.foundations import BOOLEAN_ENTRIES, POSITIVE_ENTRIES, SIGNED_ENTRIES

SPACES = variable_lists(min_size=0, max_size=3)
MATRIX = Tensor([[1, 2], [3, 4]], ["X_1", "X_2"])


def partial_states(variables):
    return st.fixed_dictionaries({}, optional={v.name: st.sampled_from(v.states) for v in variables})


@pytest.mark.paper("definition-1")
@given(SPACES, SIGNED_ENTRIES, SIGNED_ENTRIES, st.data())
def test_tensors_form_a_vector_space_entry_by_entry(variables, a, b, data):
    s, t, u = (data.draw(tensors(st.permutations(variables))) for _ in range(3))
    left, right = core.entries(s), core.entries(t, s.names)
    assert core.entries(a * s + t * b, s.names) == {x: a * left[x] + b * right[x] for x in left}
    assert core.entries(s - t, s.names) == {x: left[x] - right[x] for x in left}
    assert s + t == t + s
    assert (s + t) + u == s + (t + u)
    assert a * (s + t) == a * s + a * t
    assert (a + b) * s == a * s + b * s
    assert a * (b * s) == (a * b) * s
    assert s + 0 * t == 1 * s == s


@pytest.mark.paper("definition-1")
@given(tensors(), st.data())
def test_axis_order_does_not_matter(tensor, data):
    order = data.draw(st.permutations(tensor.names))
    turned = tensor.transpose(order)
    assert turned.names == tuple(order)
    assert dict(turned.items()) == core.entries(turned) == core.entries(tensor, order)
    assert turned == tensor
    assert hash(turned) == hash(tensor)


@given(variable_lists(max_size=2, max_dimension=2), st.data())
def test_tensors_are_equal_exactly_when_their_entries_are(variables, data):
    s, t = (data.draw(tensors(st.permutations(variables), entries=BOOLEAN_ENTRIES)) for _ in range(2))
    assert (s == t) == (core.entries(s) == core.entries(t, s.names))


@pytest.mark.paper("definition-1")
@given(tensors(), st.data())
def test_a_slice_holds_the_entries_at_its_states(tensor, data):
    fixed = data.draw(partial_states(tensor.variables))
    part = tensor.slice(fixed)
    assert set(part.names) == set(tensor.names) - set(fixed)
    table = core.entries(tensor, [*fixed, *part.names])
    for state, entry in core.entries(part).items():
        assert (
            entry
            == table[(*fixed.values(), *state)]
            == tensor[fixed | dict(zip(part.names, state, strict=True))]
        )


@pytest.mark.paper("definition-1")
@given(SPACES, st.data())
def test_weighted_slices_add_up(variables, data):
    slices = data.draw(st.lists(st.tuples(SIGNED_ENTRIES, partial_states(variables)), max_size=4))
    assert core.entries(Tensor.from_slices(variables, slices)) == {
        tuple(joint.values()): sum(weight for weight, fixed in slices if fixed.items() <= joint.items())
        for joint in core.assignments({v.name: v.states for v in variables})
    }


@pytest.mark.paper("definition-1")
@given(st.one_of([tensors(entries=pool) for pool in (SIGNED_ENTRIES, BOOLEAN_ENTRIES, POSITIVE_ENTRIES)]))
def test_boolean_positive_and_support(tensor):
    table = core.entries(tensor)
    assert tensor.is_boolean == (set(table.values()) <= {0, 1})
    assert tensor.is_positive == (min(table.values()) > 0)
    assert tensor.is_nonnegative == (min(table.values()) >= 0)
    assert core.entries(tensor.support()) == core.support(table)


def test_integers_never_wrap_around():
    big = Tensor([2**62, -(2**63)], ["A"])
    assert (big + big).values.tolist() == (2 * big).values.tolist() == [2**63, -(2**64)]
    assert (-Tensor(np.array([-(2**63)]), ["A"])).values.tolist() == [2**63]
    assert Tensor(np.array([2**64 - 1], dtype=np.uint64), ["A"]).values.tolist() == [2**64 - 1]
    assert (big / 3)[{"A": 0}] == Fraction(2**62, 3)


def test_floats_neither_overflow_nor_underflow():
    for scale in 1e300, 1e-300:
        tensor = Tensor([scale, 0.0], ["A"])
        assert (tensor * scale / scale).is_close(tensor)
    assert ((Tensor(1e308) + Tensor(1e308)) / 2).is_close(Tensor(1e308))


def test_expressions_are_compared_as_functions():
    z = sympy.Symbol("z")
    assert Tensor([(1 - z) ** 2], ["A"]) == Tensor([1 - 2 * z + z**2], ["A"]) != Tensor([1 - z**2], ["A"])
    assert Tensor([z, z * (z + 1) - z**2 - z], ["A"]).support() == Tensor([1, 0], ["A"])


def test_closeness_is_relative_and_only_for_floats():
    assert Tensor(0.1 + 0.2).is_close(Tensor(0.3))
    assert not Tensor(1e-30).is_close(Tensor(2e-30))
    assert not Tensor(10**20).is_close(Tensor(10**20 + 1))
    assert not Tensor([0.5], ["A"]).is_close(Tensor([0.5], ["B"]))


def test_a_tensor_is_immutable():
    source = np.array([1, 2])
    tensor = Tensor(source, ["A"], outputs=["A"])
    source[0] = 9
    for held in tensor, pickle.loads(pickle.dumps(tensor)):
        assert (held.values.tolist(), held.outputs, held.values.flags.writeable) == ([1, 2], ("A",), False)
    with pytest.raises(AttributeError, match="immutable"):
        tensor.names = ("B",)
    with pytest.raises(AttributeError, match="immutable"):
        del tensor.values


def test_renaming_may_swap_names():
    assert MATRIX.rename({"X_1": "X_2", "X_2": "X_1"}) == Tensor([[1, 3], [2, 4]], MATRIX.names)


@pytest.mark.parametrize(
    ("attempt", "error", "culprit"),
    [
        (lambda: Tensor([1, math.nan], ["A"]), EntryError, "'A'.*NaN"),
        (lambda: Tensor(np.array([1, math.inf]), ["A"]), EntryError, "'A'.*inf"),
        (lambda: Tensor([1, "2"], ["A"]), EntryError, "'2'"),
        (lambda: Tensor([1j], ["A"]), EntryError, "1j"),
        (lambda: Tensor([[1, 2], [3]], ["A", "B"]), DimensionError, "differ in length"),
        (lambda: Tensor([1, 2], ["A", "B"]), DimensionError, r"shape \(2,\)"),
        (lambda: Tensor([], ["A"]), DimensionError, "'A' has no state"),
        (lambda: Tensor([[1]], ["A", "A"]), DimensionError, "'A' labels two axes"),
        (lambda: Tensor([1, 2], [Variable("A", 3)]), DimensionError, "'A' has 3 states"),
        (lambda: Tensor([1, 2], ["A"], outputs=["B"]), UnknownNameError, "'B'"),
        (lambda: Tensor.from_slices(MATRIX.names, [(1, {"X2": 0})]), UnknownNameError, "did you mean 'X_2'"),
        (lambda: Tensor.from_slices(["A"], [([1, 2], {})]), DimensionError, "shape"),
        (lambda: MATRIX.slice({"X_1": -1}), UnknownNameError, "state -1 of variable 'X_1'"),
        (lambda: MATRIX[{"X_1": 0}], InputError, "'X_2'"),
        (lambda: MATRIX[0, 1], InputError, "mapping"),
        (lambda: MATRIX.transpose(["X_1", "X_1"]), DimensionError, "no ordering"),
        (lambda: MATRIX.rename({"X_1": "X_2"}), DimensionError, "'X_2' labels two axes"),
        (lambda: MATRIX + Tensor([1, 2], ["X_1"]), DimensionError, "cannot add"),
        (lambda: MATRIX + Tensor([[1, 2]], MATRIX.names), DimensionError, "'X_1' has dimension"),
        (lambda: MATRIX * MATRIX, InputError, "contract"),
        (lambda: MATRIX / 0, EntryError, "by 0"),
    ],
)
def test_bad_input_names_the_culprit(attempt, error, culprit):
    with pytest.raises(error, match=culprit):
        attempt()


def test_repr_shows_labels_and_sums_up_many_entries():
    assert repr(Tensor([1, 2], [Variable("A", ["x", "y"])])) == "Tensor([1, 2], [Variable('A', ['x', 'y'])])"
    assert repr(Tensor(np.ones((7, 143)), ["A", "B"])) == "Tensor(<7 x 143 entries>, ['A', 'B'])"
    assert repr(Tensor([0] * 1000, "A")) == f"Tensor({[0] * 1000}, ['A'])"


def test_outputs_outlast_transposing_renaming_and_pickling():
    directed = Tensor([[1, 0], [0, 1]], ["Y", "X"], outputs="Y")
    assert directed.transpose(["X", "Y"]).outputs == pickle.loads(pickle.dumps(directed)).outputs == ("Y",)
    assert directed.rename({"Y": "Z"}).outputs == ("Z",)
    assert directed.rename({"X": "Z"}).outputs == ("Y",)


def test_hashes_tell_variables_apart():
    assert len({hash(Tensor([1] * size, name)) for name in "AB" for size in (2, 3)}) == 4

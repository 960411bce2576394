from fractions import Fraction
from unittest import mock

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import core
from tests.oracle.derivatives import derivative
from tnformal import strategies
from tnformal.beyond import derivatives
from tnformal.engine import differentiation

pytestmark = pytest.mark.paper("gradient")

ENTRIES = st.sampled_from([1, 2, -3, 0, 0, Fraction(2, 3), Fraction(-1, 7), 10**20 + 1])


@given(strategies.networks(entries=ENTRIES), st.booleans())
def test_a_derivative_is_the_contraction_of_the_others(network, sliced):
    tensors = network.tensors
    least = 8 * (3 * (len(tensors) + 2 * len(network.variables)) + 8)
    with tn.resources(memory=least if sliced else None):
        found = list(derivatives(network).values())
    for k, (tensor, slope) in enumerate(zip(tensors, found, strict=True)):
        others = core.contract(tensors[:k] + tensors[k + 1 :], tensor.variables)
        assert core.entries(slope, tensor.names) == derivative(tensors, k) == others


@given(strategies.networks(entries=ENTRIES))
def test_a_tensor_times_its_derivative_is_its_marginal(network):
    for key, slope in derivatives(network).items():
        names = network[key].names
        assert core.contract([network[key], slope], names) == core.contract(network, names)


@given(strategies.networks(entries=st.integers(0, 3)))
def test_the_reverse_pass_takes_at_most_two_products_for_each_forward_one(network):
    both_passes, counts = differentiation.both_passes, []

    def counted(steps, leaves, arithmetic, *rest):
        spy = mock.Mock(wraps=arithmetic)
        found = both_passes(steps, leaves, spy, *rest)
        counts.append((len(steps), spy.multiply.call_count))
        return found

    with mock.patch.object(differentiation, "both_passes", counted):
        derivatives(network)
    ((forward, products),) = counts
    assert forward <= products <= 3 * forward


def test_symbols_huge_floats_and_free_variables():
    x = sympy.Symbol("x")
    found = derivatives(tn.TensorNetwork([tn.Tensor([x, 0], ["a"])] * 2, [tn.Variable("free", 3)]))
    assert found[0] == tn.Tensor([3 * x, 0], ["a"])
    huge = derivatives([tn.Tensor([1e200, -1.0], ["a"])] * 3)[1].values
    assert [float(huge[0] / 1e200 / 1e200), huge[1]] == pytest.approx([1, 1])

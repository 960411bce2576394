"""Every tree gives the oracle's result, in every arithmetic."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import core
from tnformal import engine, strategies
from tnformal.engine.arithmetic.entries import from_parts, to_parts
from tnformal.engine.planning.plan import compile_plan
from tnformal.engine.planning.simplifying import reduce
from tnformal.engine.problem import Problem

HUGE_INTEGERS = st.integers(-(2**90), 2**90) | st.sampled_from(
    [0, 1, 2**26 + 1, 2**53 + 1, 2**63 - 1, -(2**63)]
)
EXPONENTS = st.sampled_from([0, 0, 3, -400, 600, -1000, 1000, -1070, -5000, 5000])
FAR_FLOATS = st.builds(from_parts, st.sampled_from([0.75, 0.0, 0.51, 0.999]), EXPONENTS)


def exactly(entry):
    mantissa, exponent = to_parts(entry)
    return Fraction(mantissa) * Fraction(2) ** exponent


def open_variables(data, network):
    return data.draw(st.permutations(list(network.variables)))[: data.draw(st.integers(0, 3))]


@pytest.mark.paper("definition-3")
@given(strategies.networks(), st.data())
def test_any_tree_gives_the_sum_of_products(network, data):
    keep = open_variables(data, network)
    label = list(network.variables).index
    problem = Problem(
        [tensor.values for tensor in network.tensors],
        [tuple(map(label, tensor.names)) for tensor in network.tensors],
        [variable.dimension for variable in network.variables.values()],
        tuple(map(label, keep)),
    )
    arrays, skeleton, _ = reduce(problem)
    live, merges = list(range(len(arrays))), []
    while len(live) > 1:
        merges.append(tuple(live.pop(data.draw(st.integers(0, len(live) - 1))) for _ in range(2)))
        live.append(len(arrays) + len(merges) - 1)
    computed = engine.contract(problem, compile_plan(skeleton, merges)).ravel()
    assert computed.tolist() == list(core.contract(network, keep).values())


@given(strategies.networks(entries=HUGE_INTEGERS), st.data())
def test_integers_never_wrap_or_round(network, data):
    keep = open_variables(data, network)
    assert core.entries(tn.contract(network, keep)) == core.contract(network, keep)


@given(strategies.networks(entries=FAR_FLOATS), st.data())
def test_floats_keep_their_digits_at_any_magnitude(network, data):
    keep = open_variables(data, network)
    expected = core.contract([tensor.map(exactly) for tensor in network.tensors], keep)
    for state, value in core.entries(tn.contract(network, keep)).items():
        assert abs(exactly(value) - expected[state]) * 10**13 <= expected[state]


@given(strategies.networks(entries=FAR_FLOATS | FAR_FLOATS.map(lambda entry: -entry)), st.data())
def test_signed_floats_err_only_by_rounding(network, data):
    keep = open_variables(data, network)
    exact = [tensor.map(exactly) for tensor in network.tensors]
    expected, scale = core.contract(exact, keep), core.contract([tensor.map(abs) for tensor in exact], keep)
    for state, value in core.entries(tn.contract(network, keep)).items():
        assert abs(exactly(value) - expected[state]) * 10**13 <= scale[state]


@given(
    strategies.networks(entries=st.sampled_from([*sympy.symbols("p q"), 0, Fraction(1, 2)]), max_dimension=2)
)
def test_symbols_stay_symbols(network):
    assert sympy.expand(tn.contract(network).item() - core.contract(network)[()]) == 0


def test_a_long_chain_has_no_cap_on_its_variables():
    links = [tn.Tensor([[1, 1], [1, 0]], [f"x{i}", f"x{i + 1}"]) for i in range(9_999)]
    assert tn.contract(links).item() == sympy.fibonacci(10_002)


def test_a_result_in_range_is_float64_though_its_parts_were_not():
    tensors = [tn.Tensor([scale, scale], ["a"]) for scale in [1e300] * 3 + [1e-300] * 3]
    result = tn.contract(tensors, ["a"])
    assert result.values.dtype == np.float64
    assert result.values.tolist() == pytest.approx([1, 1], rel=1e-14)


@pytest.mark.parametrize("exponent", range(-600, -399, 25))
def test_signed_products_at_the_edge_of_underflow_keep_their_digits(exponent):
    tiny = tn.Tensor(np.ldexp([3.0, -5.0], exponent), ["a"])
    assert exactly(tn.contract([tiny, tiny]).item()) == 34 * Fraction(4) ** exponent

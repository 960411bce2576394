import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import core
from tnformal import strategies
from tnformal.beyond.local_polytope import relaxed_bound, shifted
from tnformal.errors import HypothesisError
from tnformal.probabilistic.markov_network import problem_of
from tnformal.queries.best.polytope import relax
from tnformal.queries.best.programs import solve_integer, solve_linear
from tnformal.queries.best.weights import Weights

pytestmark = pytest.mark.paper("local-polytope")

POSITIVE = st.sampled_from([1, 2, 5, Fraction(1, 3)])


@given(strategies.markov_networks(), st.data())
def test_shifts_keep_each_weight_and_so_bound_it(model, data):
    network, names = model.network, list(model.variables)
    shifts = {
        key: [data.draw(strategies.tensors([v], entries=POSITIVE)) for v in tensor.variables]
        for key, tensor in network.items()
    }
    weights, moved, bound = (
        core.contract(network, names),
        shifted(network, shifts),
        relaxed_bound(network, shifts),
    )
    assert core.contract(moved, names) == weights
    assert max(weights.values()) <= bound
    tables = [(tensor.names, core.entries(tensor)) for tensor in moved]
    for state, weight in weights.items():
        ratios = [
            Fraction(table[tuple(state[names.index(name)] for name in scope)], max(table.values()))
            for scope, table in tables
        ]
        assert weight == bound * math.prod(ratios)


@given(strategies.markov_networks().filter(lambda model: model.variables), st.integers(0, 2))
def test_narrowing_keeps_every_state_that_reaches_the_weight(model, rounds):
    weights = Weights(problem_of(model)[0])
    polytope = relax(weights)
    for _ in range(rounds):
        polytope = polytope.evened()
    table, variables = core.contract(model.network, list(model.variables)), model.variables.values()
    for aim in sorted(set(table.values()) - {0})[-4:]:
        narrow = polytope.narrowed(math.log(aim))
        assert narrow.upper >= math.log(max(table.values()))
        left = [
            [v.states[weights.kept[label][k]] for k in narrow.allowed()[label]]
            for label, v in enumerate(variables)
        ]
        assert {state for state, weight in table.items() if weight >= aim} <= set(product(*left))


def test_narrowing_adds_up_what_a_state_loses_in_each_of_its_tables():
    star = tn.MarkovNetwork([tn.Tensor([[2, 2], [1, 1]], ["hub", leaf]) for leaf in "abc"])
    polytope = relax(Weights(problem_of(star)[0]))
    assert [polytope.narrowed(math.log(aim)).allowed()[0] for aim in (1, 2)] == [[0, 1], [0]]


@pytest.mark.parametrize("entry", [1e-200, 1e200])
def test_the_bound_may_lie_past_the_range_of_a_float(entry):
    bound = relaxed_bound([tn.Tensor([entry, 0], ["a"])] * 3, {})
    assert float(bound / entry / entry / entry) == pytest.approx(1)


@settings(max_examples=settings.default.max_examples // 2)
@given(strategies.markov_networks().filter(lambda model: model.variables))
def test_the_programs_lie_between_the_best_weight_and_every_bound(model):
    table = core.contract(model.network, list(model.variables))
    best, weights = math.log(max(table.values())), Weights(problem_of(model)[0])
    plain = relax(weights)
    evened = plain.evened().evened()
    linear = evened.shifted(solve_linear(evened, math.inf)[1])
    assert best <= linear.upper <= evened.upper + 1e-9 <= plain.upper + 2e-9
    assert plain.upper <= math.log(relaxed_bound(model.network, {})) + 1e-9
    for polytope in plain, linear.narrowed(best):
        shares, upper = solve_integer(polytope, None, math.inf)
        assert best <= upper <= best + 1e-6
        assert weights.log_weight(polytope.likeliest(shares)) == pytest.approx(best)


def test_a_frustrated_triangle_leaves_a_gap_that_only_the_integer_program_closes():
    triangle = tn.MarkovNetwork([tn.Tensor([[1, 2], [2, 1]], list(pair)) for pair in ("ab", "bc", "ca")])
    polytope = relax(Weights(problem_of(triangle)[0]))
    linear = polytope.shifted(solve_linear(polytope, math.inf)[1])
    assert np.exp([linear.upper, solve_integer(polytope, None, math.inf)[1]]) == pytest.approx([8, 4])


@pytest.mark.parametrize("vector", [tn.Tensor([1, 0], ["a"]), tn.Tensor([1, 1], ["b"]), tn.Tensor(2, [])])
def test_a_shift_is_a_positive_vector_on_a_variable_of_its_tensor(vector):
    with pytest.raises(HypothesisError, match="positive vector"):
        relaxed_bound([tn.Tensor([1, 2], ["a"]), tn.Tensor([1, 2], ["b"])], {0: [vector]})

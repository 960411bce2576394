"""Every query of a Markov network against the oracle: in each arithmetic, with evidence, whole and sliced."""

import math
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import core
from tnformal import strategies
from tnformal.errors import DimensionError, EntryError, InputError, UnknownNameError, ZeroProbabilityError

POOLS = {
    "exact": [1, 2, 3, 7, Fraction(2, 3), 10**20 + 1, 0],
    "float": [1.0, 0.1, 0.7, 2.5, 31.0, 1e-3, 0.0],
    "wide": [1.0, 3e300, 7e-300, 1e-200, 2e150, 5e-324, 0.0],
}
ARITHMETICS = pytest.mark.parametrize("pool", POOLS)
HALF_THE_CASES = settings(max_examples=settings().max_examples // 2)  # each test runs in three arithmetics
ROUNDING = Fraction(1, 10**12)


def exactly(entry):
    if hasattr(entry, "man_exp"):
        mantissa, exponent = entry.man_exp
        return int(mantissa) * Fraction(2) ** exponent * (-1 if entry < 0 else 1)
    return Fraction(entry)


class Case(NamedTuple):
    """A model with evidence, its factors as fractions, and the error that its arithmetic may make."""

    model: tn.MarkovNetwork
    factors: list
    tolerance: Fraction

    @property
    def mass(self):
        return core.contract(self.factors)[()]

    def assert_is_marginal(self, tensor, names):
        assert tensor.names == tuple(names)
        expected = core.normalize(self.factors, names)
        for state, share in core.entries(tensor).items():
            underflow = Fraction(2) ** -1070 if self.tolerance and expected[state] else 0
            assert abs(exactly(share) - expected[state]) <= self.tolerance * expected[state] + underflow

    def smallest_memory(self):
        """Room for the numbers of a slice in which every variable is fixed."""
        return 8 * (3 * (len(self.factors) + len(self.model.variables)) + 8)


def weights_of(evidence, variable):
    return evidence if isinstance(evidence, list) else [int(state == evidence) for state in variable.states]


def make_case(tensors, evidence, pool):
    model = tn.MarkovNetwork(tensors)
    variables = model.variables
    seen = [tn.Tensor(weights_of(value, variables[n]), [variables[n]]) for n, value in evidence.items()]
    factors = [
        tn.Tensor(np.vectorize(Fraction, otypes=[object])(t.values.astype(object)), t.variables)
        for t in [*tensors, *seen]
    ]
    return Case(model.given(evidence), factors, 0 if pool == "exact" else ROUNDING)


@st.composite
def cases(draw, pool):
    """Entries come from a seed: drawn one by one they take long, and are mostly equal."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    entries = np.array(POOLS[pool], dtype=object)
    variables = draw(strategies.variable_lists(min_size=2, max_size=5))
    tensors = []
    for _ in range(random.integers(1, 7)):
        axes = [variables[i] for i in random.permutation(len(variables))[: random.choice([0, 1, 2, 2, 3, 3])]]
        tensors.append(tn.Tensor(random.choice(entries, [v.dimension for v in axes]), axes))
    evidence = {}
    for name, variable in tn.TensorNetwork(tensors).variables.items():
        if (kind := random.integers(6)) == 0:
            evidence[name] = variable.states[random.integers(variable.dimension)]
        elif kind == 1:
            evidence[name] = random.choice(entries, variable.dimension).tolist()
    return make_case(tensors, evidence, pool)


def memory_for(case, data):
    """No limit, or one between the smallest slices and the whole plan."""
    least, whole = case.smallest_memory(), case.model.plan().peak_memory
    return data.draw(st.sampled_from([least, max(least, whole // 2), None]))


@ARITHMETICS
@HALF_THE_CASES
@given(data=st.data())
def test_the_partition_function_and_all_marginals(pool, data):
    case = data.draw(cases(pool))
    mass = case.mass
    with tn.resources(memory=memory_for(case, data)):
        assert abs(exactly(case.model.partition()) - mass) <= case.tolerance * mass
        if not mass:
            assert case.model.log_partition() == -math.inf
            with pytest.raises(ZeroProbabilityError):
                case.model.marginals()
            return
        log_partition, marginals = case.model.posterior()
    assert log_partition == pytest.approx(math.log(mass.numerator) - math.log(mass.denominator), abs=1e-10)
    assert list(marginals) == list(case.model.variables)
    for name, marginal in marginals.items():
        case.assert_is_marginal(marginal, [name])


@ARITHMETICS
@HALF_THE_CASES
@given(data=st.data())
def test_joint_marginals_and_some_of_the_single_ones(pool, data):
    case = data.draw(cases(pool))
    names = data.draw(st.permutations(list(case.model.variables)))[: data.draw(st.integers(0, 3))]
    entries = math.prod(case.model.variables[name].dimension for name in names)
    with tn.resources(memory=data.draw(st.sampled_from([None, entries * case.smallest_memory()]))):
        if not case.mass:
            with pytest.raises(ZeroProbabilityError):
                case.model.marginal(names)
            return
        case.assert_is_marginal(case.model.marginal(names), names)
        singles = case.model.marginals(names)
    assert list(singles) == names
    for name in names:
        case.assert_is_marginal(singles[name], [name])


@ARITHMETICS
@HALF_THE_CASES
@given(data=st.data())
def test_no_state_weighs_more_than_the_most_probable(pool, data):
    case = data.draw(cases(pool))
    weights = core.contract(case.factors, list(case.model.variables))
    with tn.resources(memory=memory_for(case, data)):
        if not any(weights.values()):
            with pytest.raises(ZeroProbabilityError):
                case.model.most_probable()
            return
        best = case.model.most_probable()
    # Floats are compared by their logarithms, which reach some thousands and so lose three digits.
    assert weights[tuple(best.values())] >= max(weights.values()) * (1 - 10 * case.tolerance)


@ARITHMETICS
@HALF_THE_CASES
@given(data=st.data())
def test_samples_follow_the_distribution_and_their_seed(pool, data):
    case, count = data.draw(cases(pool)), 2000
    with tn.resources(memory=memory_for(case, data)):
        plan = case.model.plan("map")
    if not case.mass:
        with pytest.raises(ZeroProbabilityError):
            case.model.sample(count, 0, plan=plan)
        return
    drawn, again = case.model.sample(count, 5, plan=plan), case.model.sample(count, 5, plan=plan)
    assert all(np.array_equal(drawn[name], again[name]) for name in case.model.variables)
    rows = list(zip(*(states.tolist() for states in drawn.values()), strict=True)) or [()] * count
    shares = core.normalize(case.factors, list(drawn))
    assert all(shares[row] > 0 for row in set(rows))
    # The first half is a sample too, unless the draws come sorted by slice.
    for part in rows, rows[: count // 2]:
        seen = Counter(part)
        for state, share in shares.items():
            mean = float(share) * len(part)
            # Bernstein's inequality: a right sampler fails this with a chance below 2 exp(-24).
            assert abs(seen[state] - mean) <= 16 + math.sqrt(48 * mean * (1 - share))


@ARITHMETICS
@HALF_THE_CASES
@given(data=st.data())
def test_a_plan_serves_new_values_and_new_observations(pool, data):
    tensors = [t for t in data.draw(cases("exact")).factors if t.names] or [tn.Tensor([1, 2], ["a"])]
    random = np.random.default_rng(data.draw(st.integers(0, 2**32)))
    entries = np.array(POOLS[pool], dtype=object)
    variables = list(tn.TensorNetwork(tensors).variables.values())
    hard, soft = variables[: len(variables) // 3], variables[len(variables) // 2 :]
    first = make_case(
        tensors, {v.name: v.states[0] for v in hard} | {v.name: [1] * v.dimension for v in soft}, "exact"
    )
    with tn.resources(memory=memory_for(first, data)):
        plan = first.model.plan()
    case = make_case(
        [tn.Tensor(random.choice(entries, t.values.shape), t.variables) for t in tensors],
        {v.name: random.choice(entries, v.dimension).tolist() for v in reversed(soft)}
        | {v.name: v.states[-1] for v in hard},
        pool,
    )
    mass = case.mass
    assert abs(exactly(case.model.partition(plan=plan)) - mass) <= case.tolerance * mass
    if mass:
        for name, marginal in case.model.marginals(plan=plan).items():
            case.assert_is_marginal(marginal, [name])


def ring(size=6, states=3):
    random = np.random.default_rng(0)
    return tn.MarkovNetwork(
        [tn.Tensor(random.random((states, states)), [f"x{i}", f"x{(i + 1) % size}"]) for i in range(size)]
    )


def test_a_plan_tells_its_cost_memory_and_slices():
    model = tn.MarkovNetwork([tn.Tensor(np.ones((5, 7)), ["a", "b"])] * 2)
    assert (model.plan().cost, model.plan().slices) == (35, 1)
    whole = ring().plan()
    with tn.resources(memory=whole.peak_memory // 2):
        sliced = ring().plan()
    assert sliced.slices > 1
    assert sliced.peak_memory <= whole.peak_memory // 2
    assert sliced.cost > whole.cost
    assert f"slices {sliced.slices}" in repr(sliced)


def test_a_plan_for_other_observed_variables_is_refused():
    with pytest.raises(InputError, match="other observed variables"):
        ring().given({"x1": 0}).marginals(plan=ring().given({"x0": 0}).plan())


def test_samples_differ_between_seeds_and_may_be_none():
    assert not np.array_equal(ring().sample(100, 0)["x0"], ring().sample(100, 1)["x0"])
    assert [len(states) for states in ring().sample(0).values()] == [0] * 6


def test_a_sample_keeps_states_past_255_and_labels_of_mixed_types():
    many, mixed = tn.Variable("many", 1000), tn.Variable("mixed", [1, "1", (1, 2)])
    model = tn.MarkovNetwork([tn.Tensor([0, 0, 1], [mixed])], [many]).given({"many": 999})
    assert {name: states.tolist() for name, states in model.sample(1).items()} == {
        "many": [999],
        "mixed": [(1, 2)],
    }


SIZE = tn.Variable("size", ["small", "large"])


@pytest.mark.parametrize(
    "likelihood", [[3, 1], (3, 1), np.array([3, 1]), {"large": 1, "small": 3}, tn.Tensor([3, 1], [SIZE])]
)
def test_each_form_of_a_likelihood_multiplies_the_model(likelihood):
    model = tn.MarkovNetwork([tn.Tensor([1, 2], [SIZE])])
    assert model.given({"size": likelihood}).partition() == 5
    assert model.given({"size": likelihood}).given({"size": likelihood}).partition() == 11
    assert model.partition() == 3


def test_a_variable_seen_twice_must_agree_with_itself():
    seen = tn.MarkovNetwork([tn.Tensor([1, 2], [SIZE])]).given({"size": "large"})
    assert seen.given({"size": "large"}).partition() == 2
    assert seen.given({"size": "small"}).partition() == 0


@pytest.mark.parametrize(
    ("query", "error", "culprit"),
    [
        (lambda model: model.given({"x0": [1, 2]}), DimensionError, "x0"),
        (lambda model: model.given({"x0": [1, -2, 1]}), EntryError, "x0"),
        (lambda model: model.given({"x0": tn.Tensor([1, 2, 3], ["x1"])}), DimensionError, "x0"),
        (lambda model: model.given([("x0", 1)]), InputError, "mapping"),
        (lambda model: model.marginals(["y"]), UnknownNameError, "'y'"),
        (lambda model: model.marginal(["y"]), UnknownNameError, "'y'"),
        (lambda model: model.marginal([tn.Variable("y", 2)]), InputError, "'y'"),
        (lambda model: model.marginals(plan="mar"), InputError, "'mar'"),
        (lambda model: model.plan("max"), UnknownNameError, "'max'"),
        (lambda model: model.plan(uses="many"), InputError, "'many'"),
        (lambda model: model.sample(-1), InputError, "-1"),
        (lambda model: model.sample(True), InputError, "True"),
        (lambda model: model.sample(1, seed=0.5), InputError, "0.5"),
    ],
)
def test_a_bad_argument_is_named(query, error, culprit):
    with pytest.raises(error, match=culprit):
        query(ring())


def test_an_empty_model_has_one_state():
    model = tn.MarkovNetwork([])
    assert (model.partition(), model.marginals(), model.most_probable(), model.sample(3)) == (1, {}, {}, {})


def test_a_plan_that_uses_zeros_is_cheaper_and_refuses_a_model_without_them():
    link = tn.Tensor(np.arange(1, 17).reshape(4, 4), ["a", "b"])
    sparse, dense = (
        tn.MarkovNetwork([tn.Tensor(prior, ["a"]), link]) for prior in ([0, 2, 0, 1], [1, 2, 3, 4])
    )
    plan = sparse.plan(use_zeros=True)
    assert plan.cost < sparse.plan().cost
    assert sparse.partition(plan=plan) == 2 * (5 + 6 + 7 + 8) + (13 + 14 + 15 + 16)
    with pytest.raises(InputError, match="make a new one"):
        dense.partition(plan=plan)

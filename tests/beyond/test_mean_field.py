import math

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import bounds as oracle
from tests.oracle import core
from tnformal import strategies
from tnformal.beyond.mean_field import mean_field_bound, mean_field_estimate, mean_field_step
from tnformal.errors import EntryError, HypothesisError, InputError, TnformalWarning, ZeroProbabilityError
from tnformal.foundations import one_hot
from tnformal.strategies.foundations import NONNEGATIVE_ENTRIES, POSITIVE_ENTRIES

pytestmark = pytest.mark.paper("mean-field")

NETWORKS = strategies.networks(entries=POSITIVE_ENTRIES) | strategies.networks(entries=NONNEGATIVE_ENTRIES)


@st.composite
def networks_with_shares(draw):
    network = draw(NETWORKS)
    vectors = {
        name: draw(strategies.tensors([variable], entries=st.sampled_from([1, 0, 2, 5])))
        for name, variable in network.variables.items()
    }
    return network, {name: tn.normalize(vector, name) for name, vector in vectors.items()}


def partly_averaged(network, shares):
    """Each state of the other variables adds the exponential of the mean-field bound on its slice."""
    tables, means = {name: core.entries(share) for name, share in shares.items()}, {}
    for state, weight in oracle.weights(network):
        if chance := math.prod(table[state[name],] for name, table in tables.items()):
            rest = tuple(value for name, value in state.items() if name not in shares)
            means[rest] = means.get(rest, 0) + chance * (oracle.log(weight) - oracle.log(chance))
    return oracle.log(sum(map(math.exp, means.values())))


@given(networks_with_shares(), st.data())
def test_averaging_over_fewer_variables_raises_the_bound_up_to_the_sum(case, data):
    network, shares = case
    some = {name: share for name, share in shares.items() if data.draw(st.booleans())}
    every, part, none = (mean_field_bound(network, chosen) for chosen in (shares, some, {}))
    assert every == pytest.approx(oracle.mean_field_bound(network, shares), abs=1e-10)
    assert part == pytest.approx(partly_averaged(network, some), abs=1e-10)
    assert every <= part + 1e-10
    assert part <= none + 1e-10
    assert none == pytest.approx(oracle.log(oracle.mass(network)), abs=1e-10)


@given(networks_with_shares())
def test_no_step_lowers_the_bound_and_each_reaches_its_peak(case):
    network, shares = case
    before = oracle.mean_field_bound(network, shares)
    for name in network.variables:
        shares = shares | {name: mean_field_step(network, shares, name)}
        after = oracle.mean_field_bound(network, shares)
        assert after >= before - 1e-10
        # By Gibbs' inequality, no shares of this variable give more than summing over it.
        others = {other: share for other, share in shares.items() if other != name}
        assert after == pytest.approx(partly_averaged(network, others), abs=1e-10)
        before = after


def test_independent_variables_are_estimated_exactly():
    tensors = [tn.Tensor([[1, 3], [2, 6]], ["a", "b"]), tn.Tensor([1e200, 1e200], ["a"]), tn.Tensor(1e200)]
    found = mean_field_estimate(tn.TensorNetwork(tensors, [tn.Variable("free", 4)]))
    assert found["a"].values.tolist() == pytest.approx([1 / 3, 2 / 3])
    assert found["b"].values.tolist() == pytest.approx([1 / 4, 3 / 4])
    assert found["free"].values.tolist() == [1 / 4] * 4


def test_the_estimate_is_a_fixed_point():
    tensors = [tn.Tensor([[3, 1], [1, 2]], list(pair)) for pair in ("ab", "bc", "ac")]
    found = mean_field_estimate(tensors)
    assert all(mean_field_step(tensors, found, name).is_close(found[name], 1e-4) for name in found)
    assert mean_field_bound(tensors, found) > mean_field_bound(
        tensors, mean_field_estimate(tensors, sweeps=1)
    )


def test_zeros_need_a_possible_start():
    either = [tn.Tensor([[0, 1], [1, 1]], ["a", "b"])]
    with pytest.raises(HypothesisError, match="weight 0"):
        mean_field_estimate(either, {"a": tn.Tensor([0.5, 0.5], ["a"])})
    with pytest.warns(TnformalWarning, match="one possible state"):
        assert mean_field_bound(either, mean_field_estimate(either)) == pytest.approx(math.log(2))
    found = mean_field_estimate(either, {name: one_hot({tn.Variable(name): 1}) for name in "ab"})
    assert mean_field_bound(either, found) == pytest.approx(math.log(2))


def test_a_model_with_evidence_needs_no_start():
    model = tn.parse_rules("a -> b \n 1.5: b and c").model().markov_network
    found = mean_field_estimate(model.given({"a": 1}))
    assert list(found) == list(model.variables)
    assert found["b"].values.tolist() == [0, 1]
    assert found["c"][{"c": 1}] == pytest.approx(1 / (1 + math.exp(-1.5)))
    with pytest.raises(ZeroProbabilityError):
        mean_field_estimate(model.given({"a": 1, "b": 0}))


@pytest.mark.parametrize("share", [([1, 1], "a"), ([2, -1], "a"), ([1, 0], "b"), ([1, 0, 0], "a")])
def test_shares_must_be_a_distribution_of_their_variable(share):
    with pytest.raises(HypothesisError, match="no distribution"):
        mean_field_bound([tn.Tensor([1, 2], ["a"])], {"a": tn.Tensor(*share)})


@pytest.mark.parametrize(
    ("arguments", "error", "culprit"),
    [
        ({"model": [tn.Tensor([1, -2], "a")]}, EntryError, "negative"),
        ({"model": [tn.Tensor([1, sympy.Symbol("x")], "a")]}, EntryError, "needs numbers"),
        ({"sweeps": -1}, InputError, "sweeps"),
        ({"sweeps": 1.5}, InputError, "sweeps"),
        ({"start": [1, 0]}, InputError, "a mapping"),
        ({"start": {"a": 1}}, HypothesisError, "no distribution"),
        ({"start": {"a": tn.Tensor([1, 0], {"a": ["x", "y"]})}}, HypothesisError, "no distribution"),
    ],
)
def test_bad_input_is_refused(arguments, error, culprit):
    with pytest.raises(error, match=culprit):
        mean_field_estimate(**{"model": [tn.Tensor([1, 2], "a")], **arguments})

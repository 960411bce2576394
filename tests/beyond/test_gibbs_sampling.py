import math
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import example, given

import tnformal as tn
from tests.oracle import core
from tnformal import strategies
from tnformal.beyond import gibbs_estimate
from tnformal.beyond.estimating import factors
from tnformal.beyond.gibbs_sampling import gibbs_step, trapping_variables
from tnformal.errors import InputError, TnformalWarning, ZeroProbabilityError
from tnformal.foundations import cp_from_slices
from tnformal.foundations.variable import HelperName
from tnformal.strategies.foundations import BOOLEAN_ENTRIES

pytestmark = pytest.mark.paper("gibbs-sampling")


def shown(network):
    return [name for name in network.variables if not isinstance(name, HelperName)]


def moves(network, name):
    """The chance of a step at `name` from each joint state to each other, from the factors that hold it."""
    names, variable = shown(network), network.variable(name)
    near = [t for factor in factors(network) if any(name in t.names for t in factor) for t in factor]
    chances = {}
    for state in core.assignments({n: network.variable(n).states for n in names}):
        for (new,), chance in gibbs_step(near, state, variable).items():
            chances[tuple(state.values()), tuple((state | {name: new}).values())] = chance
    return chances


def assert_balanced(network):
    weight = core.contract(network, shown(network))
    for name in shown(network):
        chances, after = moves(network, name), dict.fromkeys(weight, 0)
        for (old, new), chance in chances.items():
            assert isinstance(chance, int | Fraction)
            assert weight[old] * chance == weight[new] * chances[new, old]
            after[new] += weight[old] * chance
        assert after == weight


@given(strategies.markov_networks(strategies.hypergraphs(list("abc"))))
def test_each_step_is_in_detailed_balance_and_keeps_the_distribution(model):
    assert_balanced(model.network)


def test_balance_holds_with_helper_variables_summed_out():
    train = tn.foundations.tt_network(
        [[[1, 2], [0, 1]], [[[1, 0], [2, 1]]] * 2, [[1, 3], [2, 0]]], list("abc")
    )
    star = cp_from_slices(["c", "d"], [(2, {"c": 1}), (Fraction(1, 3), {"c": 0, "d": 1})])
    network = tn.TensorNetwork(train.tensors + star.tensors)
    assert sorted(map(len, factors(network))) == [3, 3]
    assert_balanced(network)


@given(strategies.markov_networks(entries=BOOLEAN_ENTRIES))
@example(tn.MarkovNetwork([tn.Tensor([[[1, 0], [0, 1]], [[0, 1], [1, 0]]], list("abc"))]))
def test_without_a_warning_the_possible_states_are_a_product(model):
    possible = {
        state for state, weight in core.contract(model.network, shown(model.network)).items() if weight
    }
    sides = map(set, zip(*possible, strict=True))
    assert trapping_variables(model.network) or set(product(*sides)) == possible


@given(strategies.markov_networks(strategies.hypergraphs(list("abc"))))
def test_without_a_warning_one_sweep_can_reach_every_possible_state(model):
    network = model.network
    possible = {state for state, weight in core.contract(network, shown(network)).items() if weight}
    steps = [moves(network, name) for name in shown(network)]
    for start in () if trapping_variables(network) else possible:
        reached = {start}
        for chances in steps:
            reached = {new for (old, new), chance in chances.items() if chance and old in reached}
        assert reached == possible


@pytest.mark.parametrize(
    "model",
    [
        tn.MarkovNetwork(
            [tn.Tensor([[3, 1, 2], [1, 2, 5]], ["a", tn.Variable("b", ["x", "y", None])])], [tn.Variable("c")]
        ),
        tn.parse_rules("1: a -> b\n2: (not a and c) or d").model().markov_network.given({"d": 0}),
        tn.parse_rules("a xor b\n1: b -> c").model().markov_network.given({"a": 0, "c": [2, 1]}),
        tn.MarkovNetwork(cp_from_slices(list("abc"), [(1, {}), (9, {"a": 1, "c": 0})])),
        tn.MarkovNetwork([tn.Tensor([1e300, 3e300], "a")] * 3),
    ],
    ids=["labels", "soft rules", "evidence settles the hard rule", "slices", "huge"],
)
def test_the_estimate_is_near_the_marginals_and_does_not_warn(model):
    found = gibbs_estimate(model, 4000, seed=0)
    assert list(found) == list(model.variables)
    for name in found:
        exact = model.marginal(name)
        assert core.entries(found[name]) == pytest.approx(core.entries(exact), abs=5 * math.sqrt(0.25 / 4000))


def test_a_seed_repeats_the_run_and_the_burn_in_is_not_counted():
    coin = tn.Tensor([1, 1], "a")

    def heads(sweeps, burn_in, seed=1):
        return round(sweeps * gibbs_estimate(coin, sweeps, burn_in=burn_in, seed=seed)["a"][{"a": 1}])

    assert heads(300, 0) == heads(100, 0) + heads(200, 100)
    assert len({heads(300, 0, seed) for seed in range(5)}) > 1


def test_a_hard_rule_traps_the_chain_and_warns():
    with pytest.warns(TnformalWarning, match=r"hard rules on \['a', 'b'\] may trap"):
        found = gibbs_estimate(tn.parse_rules("a xor b"), seed=0)
    assert sorted(found["a"].values) == [0, 1]


def test_a_hard_rule_too_wide_to_look_through_warns():
    with pytest.warns(TnformalWarning, match="may trap"):
        gibbs_estimate(tn.parse_rules(" xor ".join(f"x{k}" for k in range(40))), 1, burn_in=0)


@pytest.mark.parametrize(
    ("arguments", "error", "culprit"),
    [
        ({"model": [tn.Tensor([1, 0], "a"), tn.Tensor([0, 1], "a")]}, ZeroProbabilityError, "no state"),
        ({"model": tn.Tensor(0)}, ZeroProbabilityError, "no state"),
        ({"model": [], "sweeps": 0}, InputError, "sweeps"),
        ({"model": [], "burn_in": 1.5}, InputError, "burn_in"),
        ({"model": [], "seed": -1}, InputError, "seed"),
    ],
)
def test_bad_input_is_refused(arguments, error, culprit):
    with pytest.raises(error, match=culprit):
        gibbs_estimate(**arguments)

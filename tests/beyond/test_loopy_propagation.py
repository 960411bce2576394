import math
from itertools import combinations, islice, pairwise

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import core
from tnformal import strategies
from tnformal.beyond import loopy_estimate
from tnformal.beyond.loopy_propagation import loopy_propagation, with_hubs
from tnformal.errors import EntryError, InputError, TnformalWarning, ZeroProbabilityError
from tnformal.foundations.messages import deliver
from tnformal.strategies.foundations import NONNEGATIVE_ENTRIES

pytestmark = pytest.mark.paper("loopy-propagation")


@st.composite
def branching_forests(draw):
    """Each edge holds at most one earlier variable. Unlike in the paper's trees, many edges may share it."""
    variables, scopes = [], []
    for variable in draw(strategies.variable_lists(max_size=4)):
        earlier = draw(st.lists(st.sampled_from(variables), max_size=1)) if variables else []
        variables.append(variable)
        scopes += [[*earlier, variable], [variable]][: draw(st.integers(0, 2))]
    tensors = [draw(strategies.tensors(scope, entries=NONNEGATIVE_ENTRIES)) for scope in [*scopes, []]]
    return tn.TensorNetwork(tensors, variables)


FORESTS = strategies.tree_networks(entries=NONNEGATIVE_ENTRIES, max_states=60) | branching_forests()


def ring(table, names="abc"):
    return [tn.Tensor(table, list(pair)) for pair in pairwise(names + names[0])]


@given(FORESTS)
def test_on_a_forest_one_message_each_way_gives_the_marginals_exactly(forest):
    if core.contract(forest)[()] == 0:
        with pytest.raises(ZeroProbabilityError):
            loopy_estimate(forest)
        return
    network, neighbors = with_hubs(forest)
    messages = list(loopy_propagation(network, neighbors))
    assert len(messages) == sum(map(len, neighbors.values()))
    for key, inbox in deliver(network, messages).items():
        names = network[key].names
        assert core.normalize([network[key], *inbox.values()], names) == core.normalize(forest, names)

    found = loopy_estimate(forest, sweeps=1)
    assert found.converged
    assert found.log_partition == pytest.approx(math.log(core.contract(forest)[()]), abs=1e-12)
    for name in forest.variables:
        assert core.entries(found.marginals[name]) == pytest.approx(core.normalize(forest, [name]), abs=1e-12)


@given(strategies.markov_networks())
def test_on_any_network_no_message_rules_out_a_possible_state(model):
    for message in islice(loopy_propagation(*with_hubs(model.network, 1.0)), 40):
        truth = core.contract(model.network, message.tensor.names)
        assert all(share > 0 for state, share in message.tensor.items() if truth[state])


@pytest.mark.parametrize("table", [[[3, 1], [2, 5]], [[1, 7], [2, 1]], [[1, 1], [1, 0]]])
def test_on_a_ring_the_estimate_is_the_power_of_the_largest_eigenvalue(table):
    (a, b), (c, d) = table
    largest = (a + d + math.sqrt((a - d) ** 2 + 4 * b * c)) / 2
    found = loopy_estimate(ring(table))
    assert found.log_partition == pytest.approx(3 * math.log(largest), abs=1e-6)


def test_a_long_chain_needs_one_sweep_and_no_share_underflows():
    names = [f"x{k}" for k in range(60)]
    links = [tn.Tensor([[1e-200, 0], [0, 1]], list(pair)) for pair in pairwise(names)]
    found = loopy_estimate([*links[::2], *links[1::2], tn.Tensor([1, 0], "x59")], sweeps=1)
    assert found.log_partition == pytest.approx(59 * math.log(1e-200))
    assert found.marginals["x0"] == tn.Tensor([1, 0], "x0")


def test_rules_and_evidence_are_read_and_helpers_stay_hidden():
    model = tn.parse_rules("a or b\n1.5: b -> c").model().markov_network.given({"c": 0, "a": [1, 3]})
    found = loopy_estimate(model)
    assert found.log_partition == pytest.approx(model.log_partition())
    assert list(found.marginals) == list(model.variables)
    assert all(found.marginals[name].is_close(exact) for name, exact in model.marginals().items())


def test_messages_that_keep_moving_warn():
    with pytest.warns(TnformalWarning, match="still move after 2 sweeps"):
        assert not loopy_estimate([*ring([[9, 1], [1, 9]]), tn.Tensor([1, 2], "a")], sweeps=2).converged


def test_shares_that_square_themselves_reach_a_floor():
    equal = [tn.Tensor([[1, 0], [0, 1]], list(pair)) for pair in combinations("abcde", 2)]
    tensors = [*equal, tn.Tensor([1, 2], "a")]
    assert all(sent.tensor.is_positive for sent in loopy_propagation(*with_hubs(tensors, 1.0)))
    found = loopy_estimate(tensors, tolerance=0)
    assert found.converged
    assert found.marginals["e"] == tn.Tensor([0, 1], "e")  # far off: the truth is 1/3 and 2/3


@pytest.mark.parametrize(
    ("arguments", "error", "culprit"),
    [
        ({"model": tn.Tensor([1, -1], "a")}, EntryError, "negative"),
        ({"model": tn.Tensor([1, sympy.Symbol("x")], "a")}, EntryError, "needs numbers"),
        ({"model": "alarm.bif"}, InputError, "a network is"),
        ({"model": [], "sweeps": 0}, InputError, "sweeps"),
        ({"model": [], "tolerance": math.nan}, InputError, "tolerance"),
    ],
)
def test_bad_input_is_refused(arguments, error, culprit):
    with pytest.raises(error, match=culprit):
        loopy_estimate(**arguments)

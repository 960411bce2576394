"""What goes wrong without each hypothesis of Lemma 1, Theorems 3 to 5, 9 and 10, and Algorithm 3."""

from fractions import Fraction
from operator import xor

import pytest

from tnformal import Tensor, Variable, contract, normalize
from tnformal.errors import HypothesisError, ZeroProbabilityError
from tnformal.foundations import Hypergraph, TensorNetwork, basis_encoding, one_hot
from tnformal.foundations.messages import next_message, overlapping_edges
from tnformal.hybrid import HybridLogicNetwork, hard_formula, probabilistically_entails
from tnformal.logical import constraint_propagation, entails, truth_table
from tnformal.neural import DecompositionHypergraph, Neuron, directed_propagation
from tnformal.probabilistic.local_marginals import local_marginals
from tnformal.probabilistic.tree_propagation import is_tree

A, B, H, W, X, Y = map(Variable, "ABHWXY")
SAME = [[1, 0], [0, 1]]


def copy(bit):
    return bit


def flip(bit):
    return 1 - bit


def test_three_edges_through_one_variable_have_no_leaf_to_start_from():
    star = Hypergraph([["X", "A"], ["X", "B"], ["X", "C"]])
    assert [len(near) for near in overlapping_edges(star).values()] == [2, 2, 2]
    assert not is_tree(star)


def test_no_message_brings_the_mass_of_another_component():
    network = TensorNetwork([Tensor([1, 2], A), Tensor([1, 1], B)])
    assert overlapping_edges(network.hypergraph) == {0: (), 1: ()}
    assert contract(network, A) == Tensor([2, 4], A) != network[0]
    with pytest.raises(HypothesisError, match="disconnected"):
        local_marginals(network)


def test_no_message_counts_the_states_of_a_variable_in_no_edge():
    network = TensorNetwork([Tensor([1, 1], A)], [B])
    assert contract([contract(network, [A, B])], A) == Tensor([2, 2], A) != network[0]
    with pytest.raises(HypothesisError, match="'B' lies in no edge"):
        local_marginals(network)


@pytest.mark.parametrize(
    ("edges", "open_variables", "entries"),
    [
        ([(copy, [A], B), (copy, [B], A)], [], 2),
        ([(copy, [X], Y), (flip, [X], Y)], [Y, X], [[0, 0], [0, 0]]),
    ],
    ids=["cycle", "shared output"],
)
def test_badly_wired_functions_contract_to_no_encoding(edges, open_variables, entries):
    assert contract([basis_encoding(*edge) for edge in edges], open_variables).values.tolist() == entries
    with pytest.raises(HypothesisError):
        DecompositionHypergraph([Neuron(*edge) for edge in edges])


def test_an_edge_must_hear_from_one_with_which_it_shares_an_input():
    network = TensorNetwork(
        {
            "x": one_hot({X: 0}),
            "h": basis_encoding(flip, [X], H),
            "y": basis_encoding(xor, [X, H], Y),
            "w": basis_encoding(copy, [Y], W),
        }
    )
    sent = {(m.sender, m.receiver): m.tensor for m in directed_propagation(network)}
    assert sent["y", "w"].values.tolist() == [0, 1]
    assert next_message(network, {"x": sent["x", "y"]}, ("y", "w")).values.tolist() == [1, 1]


def test_signed_messages_can_circle_for_ever():
    network = TensorNetwork(
        [Tensor([[1, -1], [0, 1]], ["A", "B"]), Tensor(SAME, ["B", "C"]), Tensor(SAME, ["C", "A"])]
    )

    def after_one_lap(entries):
        message = Tensor(entries, "B")
        for source, sender, receiver in (1, 0, 2), (0, 2, 1), (2, 1, 0):
            message = next_message(network, {source: message}, (sender, receiver)).support()
        return message.values.tolist()

    assert (after_one_lap([1, 1]), after_one_lap([0, 1])) == ([0, 1], [1, 1])
    assert [m.tensor.values.tolist() for m in constraint_propagation(network)] == [[1, 1]] * 6


def test_signed_messages_can_rule_out_a_possible_state():
    network = TensorNetwork([Tensor([1, 2], A), Tensor([[1, 1], [-1, 1]], [A, B]), Tensor([1, 1], B)])
    heard = next_message(network, {}, (0, 1)).support()
    assert next_message(network, {0: heard}, (1, 2)) == Tensor([0, 2], B)
    assert contract(network, B) == Tensor([-1, 3], B)


def test_contradictory_hard_rules_entail_a_formula_of_probability_one_half():
    model = HybridLogicNetwork(["X", "X"], hard={0: 0, 1: 1})
    rules = hard_formula(model)
    assert entails(rules, "X")
    assert contract([normalize([truth_table(rules)], ["X"]), truth_table("X")]).item() == Fraction(1, 2)
    with pytest.raises(ZeroProbabilityError):
        probabilistically_entails(model, "X")

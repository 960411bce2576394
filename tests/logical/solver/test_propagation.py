from fractions import Fraction
from itertools import combinations, islice, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from paper_examples import sudoku
from tests.oracle import logical as logic
from tests.oracle import propagation as oracle
from tnformal import Tensor, TensorNetwork, Variable
from tnformal.errors import InputError, LimitError, UnknownNameError
from tnformal.logical import constraint_propagation, knowledge_base, possible_states
from tnformal.logical.solver import search
from tnformal.strategies.logical import knowledge_bases
from tnformal.strategies.propagation import constraint_networks


@st.composite
def overlapping_networks(draw):
    """Tensors of order 0 to 4 on few variables, so that most overlaps have several."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    variables = [Variable(name, int(random.choice([1, 2, 2, 2, 3]))) for name in "ABCDE"]
    density, network = random.uniform(0.5, 0.9), []
    for order in random.choice([0, 1, 2, 2, 3, 3, 3, 4], random.integers(6)):
        scope = [variables[k] for k in random.permutation(5)[:order]]
        network.append(Tensor(1.5 * (random.random([v.dimension for v in scope]) < density), scope))
    return TensorNetwork(network, variables)


NETWORKS = constraint_networks() | overlapping_networks()


def colourings(edges, colours):
    return [Tensor(1 - np.eye(colours, dtype=int), [f"v{a}", f"v{b}"]) for a, b in edges]


@pytest.mark.paper("algorithm-3")
@given(NETWORKS)
def test_propagate_reaches_the_fixed_point_of_the_literal_algorithm(network):
    fixed_point = tn.propagate(network)
    literal = possible_states(network, constraint_propagation(network))
    assert {name: fixed_point.states(name) for name in network.variables} == literal
    assert fixed_point.consistent == all(oracle.consistent_rows(network).values())


@given(NETWORKS)
def test_solutions_are_the_support_of_the_product(network):
    found = [tuple(state.values()) for state in tn.solutions(network)]
    assert len(found) == len(set(found))
    assert set(found) == oracle.true_support(network, list(network.variables.values()))


@given(knowledge_bases())
def test_solutions_of_a_knowledge_base_are_its_models(base):
    names = logic.atoms(*base)
    expected = sorted(logic.models(base, names))
    assert sorted(tuple(state.values()) for state in tn.solutions(knowledge_base(base, names))) == expected


def test_an_overlap_is_passed_jointly():
    same, different = np.eye(2), 1 - np.eye(2)
    wider = Tensor(np.stack([different, different], axis=-1), ["A", "B", "C"])
    assert tn.propagate([Tensor(same, ["B", "A"]), wider]).states("C") == ()


def test_a_contradiction_empties_its_own_component_only():
    fixed_point = tn.propagate(
        [Tensor([0, 0], "A"), Tensor(np.ones((2, 2)), ["A", "B"]), Tensor([0, 1], "C")]
    )
    assert [fixed_point.states(name) for name in "ABC"] == [(), (), (1,)]
    network = [Tensor(0), Tensor([0, Fraction(1, 3)], "C")]
    assert (tn.propagate(network).states("C"), tn.propagate(network).consistent) == ((1,), False)
    assert (list(tn.solutions(network)), list(tn.solutions([]))) == ([], [{}])


def test_a_helper_that_is_no_function_of_the_rest_repeats_no_solution():
    hidden = tn.logical.head("a or b")
    assert list(tn.solutions(Tensor([[1, 1], [0, 1]], ["A", hidden]))) == [{"A": 0}, {"A": 1}]


def test_a_markov_network_brings_its_evidence():
    size = Variable("size", ["small", "medium", "large"])
    model = tn.MarkovNetwork([Tensor([[1, 0], [1, 1], [2, 1]], [size, "B"])])
    seen = model.given({"B": 1, "size": [1, 0, 0.5]})
    assert tn.propagate(seen).states(size) == ("large",)
    assert list(tn.solutions(seen)) == [{"size": "large", "B": 1}]


@pytest.mark.parametrize("seed", range(8))
def test_jumping_back_and_restarting_lose_no_solution(seed, monkeypatch):
    monkeypatch.setattr(search, "_FIRST_RESTART", 1)
    edges = np.random.default_rng(seed).permutation(list(combinations(range(18), 2)))[:34]
    network = colourings(edges, 3)
    assert len(list(tn.solutions(network))) == tn.contract(network).item()


def test_all_boards_of_four_by_four():
    assert len({tuple(state.values()) for state in tn.solutions(sudoku.sudoku_network(2, []))}) == 288


def test_a_long_chain_gives_its_first_solutions_without_the_rest():
    chain = [Tensor([[1, 1], [1, 0]], [f"x{k}", f"x{k + 1}"]) for k in range(5000)]
    found = {tuple(state.values()) for state in islice(tn.solutions(chain), 3)}
    assert len(found) == 3
    assert not any(state[k] and state[k + 1] for state, k in product(found, range(5000)))


def test_a_hopeless_search_ends(monkeypatch):
    monkeypatch.setattr(search, "MIN_STEPS", 1000)
    with tn.resources(max_cost=1), pytest.raises(LimitError, match="max-cost"):
        next(tn.solutions(colourings(combinations(range(14), 2), 13)))


def test_bad_input_is_refused_at_once():
    with pytest.raises(InputError, match="holds a str"):
        tn.solutions(["a or b"])
    with pytest.raises(UnknownNameError, match="'size'"):
        tn.propagate(Tensor([1, 1], "size")).states("sise")


def test_a_variable_of_a_markov_network_that_lies_in_no_factor():
    model = tn.MarkovNetwork([Tensor([0, 1], "A")], [Variable("B")])
    assert list(tn.solutions(model)) == [{"B": 0, "A": 1}, {"B": 1, "A": 1}]

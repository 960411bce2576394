import functools
import operator

import pytest
from hypothesis import given

from tests.oracle import core
from tests.oracle import logical as oracle
from tnformal import Tensor, Variable, contract
from tnformal.errors import DimensionError
from tnformal.foundations import CompActNet
from tnformal.foundations.variable import HelperName
from tnformal.logical import (
    atom,
    atoms,
    exactly_one,
    formula_statistic,
    head,
    syntactic_decomposition,
    syntactic_network,
)
from tnformal.strategies.logical import formulas, knowledge_bases


@pytest.mark.paper("definition-19")
@given(formulas())
def test_the_network_contracts_to_the_basis_encoding(formula):
    names = oracle.atoms(formula)
    whole = contract(syntactic_network(formula), [head(formula), *names])
    assert core.entries(whole) == oracle.encoding([formula], names)


@pytest.mark.paper("definition-19")
@given(formulas())
def test_the_decomposition_is_boolean_and_computes_the_formula(formula):
    graph = syntactic_decomposition(formula)
    assert {node.states for node in graph.nodes.values()} == {(0, 1)}
    for state in oracle.states(oracle.atoms(formula)):
        assert graph(state) == {head(formula).name: oracle.value(formula, state)}


@given(formulas(max_connectives=10))
def test_each_distinct_subformula_has_one_small_core(formula):
    trees = {oracle.tree(node) for node in oracle.nodes(formula) if node.connective != "atom"}
    chained = sum(3 * len(tree[2:]) for tree in trees if tree[0] == "exactly_one")
    network = syntactic_network(formula)
    assert len(trees) <= len(network) <= max(len(trees), 1) + chained
    assert max(tensor.values.size for tensor in network.values()) <= 8


@given(knowledge_bases("abc", max_size=3))
def test_a_statistic_encodes_its_formulas(base):
    statistic = formula_statistic(base + base[:1], ["c", "a", "b"])
    assert core.entries(statistic.encoding) == oracle.encoding(base + base[:1], "cab")


def test_the_formulas_of_a_statistic_share_their_cores():
    assert len(formula_statistic(["(a or b) and c", "not (a or b)", "a or b"]).cores) == 3


def test_a_statistic_takes_activations():
    statistic = formula_statistic(["a or b", "a"])
    hard, soft = statistic.heads
    weights = contract(
        CompActNet(statistic, [Tensor([0, 1], hard), Tensor([1, 2], soft)]).network, ["a", "b"]
    )
    assert weights == Tensor([[0, 1], [2, 2]], ["a", "b"])


def test_a_statistic_refuses_an_atom_that_is_not_boolean():
    with pytest.raises(DimensionError, match="'a'"):
        formula_statistic("a", [Variable("a", 3)])


@pytest.mark.parametrize(
    ("join", "count"),
    [
        (functools.partial(functools.reduce, operator.and_), 1),
        (functools.partial(functools.reduce, operator.or_), 2**1000 - 1),
        (functools.partial(functools.reduce, operator.xor), 2**999),
        (exactly_one, 1000),
    ],
    ids=["and", "or", "xor", "exactly_one"],
)
def test_a_thousand_arguments_make_a_chain(join, count):
    formula = join(atoms(f"a{k}" for k in range(1000)))
    network = syntactic_network(formula)
    assert len(network) <= 3000
    assert max(map(len, network.variables)) <= 50
    assert contract(network, head(formula)).values.tolist() == [2**1000 - count, count]


def test_heads_collide_with_no_atom_and_no_other_head():
    assert contract(syntactic_network(atom("[not a]") & "not a")).item() == 4
    one, other = (head(f"{'x' * 30} or {middle} or {'y' * 30}") for middle in "ab")
    assert str(one.name) == str(other.name)
    assert one != other


def test_an_atom_may_be_given_as_a_variable():
    assert formula_statistic("a", [Variable("b")]).arguments == (Variable("b"), Variable("a"))


def test_the_head_of_a_repeated_formula_clashes_with_no_helper():
    _, second = formula_statistic(["a or b"] * 2).heads
    assert second.name != HelperName(str(second.name))

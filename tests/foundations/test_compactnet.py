from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tnformal import Tensor, Variable
from tnformal.errors import DimensionError, EntryError
from tnformal.foundations import CompActNet, Statistic, elementary_graph, maximal_graph
from tnformal.foundations.variable import HelperName
from tnformal.strategies import hypergraphs, statistics, tensors
from tnformal.strategies.foundations import NONNEGATIVE_ENTRIES

PARITY = Statistic.from_functions({"odd": int.__xor__}, [Variable("A"), Variable("B")])


@st.composite
def members(draw):
    """CompActNets on any graph of the heads and one hidden node, with or without a base measure."""
    statistic = draw(statistics())
    variables = {v.name: v for v in (*statistic.heads, Variable("H"))}
    graph = draw(st.just(elementary_graph(statistic.heads)) | hypergraphs(list(variables), max_edges=3))
    scopes = [[variables[node] for node in edge] for edge in graph.edges.values()]
    activation = [draw(tensors(scope, entries=NONNEGATIVE_ENTRIES)) for scope in scopes]
    base_measure = draw(st.lists(tensors(statistic.arguments, entries=NONNEGATIVE_ENTRIES), max_size=1))
    return CompActNet(statistic, activation, base_measure)


def by_definition(member):
    statistic = member.statistic
    return core.normalize(
        [*statistic.cores, *member.activation.values(), *member.base_measure.values()], statistic.arguments
    )


@pytest.mark.paper("definition-7")
@given(members())
def test_members_are_distributions(member):
    table = core.entries(member.distribution())
    assert table == by_definition(member)
    assert min(table.values()) >= 0
    assert sum(table.values()) == 1


@pytest.mark.paper("definition-7")
@given(members())
def test_every_member_lies_in_the_maximal_family(member):
    maximal = member.on_maximal_graph()
    assert maximal.activation.hypergraph == maximal_graph(member.statistic.heads)
    assert by_definition(maximal) == by_definition(member)


def test_the_base_measure_tells_apart_what_the_statistic_cannot():
    constant = Statistic.from_functions({"Y": lambda x: 0}, [Variable("X")])
    assert CompActNet(constant, [], Tensor([1, 2], ["X"])).distribution() == Tensor([1, 2], ["X"]) / 3


def test_a_hidden_variable_of_the_activation_is_not_that_of_the_statistic():
    x, y = Variable("X"), Variable("Y")
    copy = Statistic((Tensor([[1, 0], [0, 1]], ["H", x]), Tensor([[1, 0], [0, 1]], [y, "H"])), (y,), (x,))
    member = CompActNet(copy, Tensor([[1, 2], [0, 1]], [y, "H"]))
    assert member.distribution().values.tolist() == [Fraction(3, 4), Fraction(1, 4)]


def test_the_two_graphs():
    assert list(elementary_graph(["Y0", "Y1"]).edges.values()) == [("Y0",), ("Y1",)]
    assert list(maximal_graph(["Y0", "Y1"]).edges.values()) == [("Y0", "Y1")]


def test_a_member_is_a_value():
    assert len({CompActNet(PARITY, Tensor([1, weight], ["odd"])) for weight in (2, 2, 3)}) == 2


@pytest.mark.parametrize(
    ("activation", "base_measure", "error", "culprit"),
    [
        ({"f": Tensor([1, -1], ["odd"])}, [], EntryError, "'f' of the activation"),
        ([], Tensor([1, -1], ["A"]), EntryError, "base measure"),
        (Tensor([1, 2], ["A"]), [], DimensionError, r"arguments \['A'\]"),
        ([], Tensor([1, 2], ["odd"]), DimensionError, r"holds \['odd'\]"),
        (Tensor([1, 2, 3], ["odd"]), [], DimensionError, "'odd' has dimension"),
    ],
)
def test_bad_parts_are_named(activation, base_measure, error, culprit):
    with pytest.raises(error, match=culprit):
        CompActNet(PARITY, activation, base_measure)


def test_the_network_lists_the_arguments_first_and_keeps_one_that_nothing_reads():
    a, b = Variable("A"), Variable("B")
    copy = Statistic.from_functions({"Y": lambda a: a}, [a])
    net = CompActNet(
        Statistic(copy.cores, copy.heads, (b, a)), Tensor([[1], [3]], ["Y", "H"]), Tensor([1, 1], [a])
    )
    assert list(map(str, net.network.variables)) == ["B", "A", "Y", "H"]
    assert list(net.network) == [("computation", 0), ("activation", 0), ("base measure", 0)]
    assert {"H", HelperName("H")}.isdisjoint(net.network.variables)

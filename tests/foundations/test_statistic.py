import pytest

from tests.oracle import core
from tnformal import Variable
from tnformal.errors import InputError
from tnformal.foundations import Statistic
from tnformal.foundations.variable import HelperName


def test_the_encoding_holds_every_head_at_its_value():
    statistic = Statistic.from_functions({"gap": int.__sub__, "top": max}, [Variable("A"), Variable("B")])
    assert [head.states for head in statistic.heads] == [(-1, 0, 1), (0, 1)]
    assert statistic.encoding.outputs == ("gap", "top")
    table = core.entries(statistic.encoding, ["gap", "top", "A", "B"])
    assert {state for state in table if table[state]} == {
        (0, 0, 0, 0),
        (-1, 1, 0, 1),
        (1, 1, 1, 0),
        (0, 1, 1, 1),
    }


def test_a_head_named_like_an_argument_stays_apart_from_it():
    statistic = Statistic.from_functions({"A": lambda a: 1 - a}, [Variable("A")])
    assert statistic.encoding.values.tolist() == [[0, 1], [1, 0]]


def test_arguments_must_know_their_states():
    with pytest.raises(InputError, match=r"'A'.*pass a Variable"):
        Statistic.from_functions({"Y": abs}, ["A"])


def test_a_head_that_is_called_like_an_argument_reads_so_and_clashes_with_nothing():
    (head,) = Statistic.from_functions({"A": abs}, [Variable("A")]).heads
    assert str(head.name) == "A"
    assert head.name not in ("A", HelperName("A"))

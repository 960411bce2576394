"""The oracle against values worked out on paper. Its inputs are stand-ins, so nothing here runs tnformal."""

from fractions import Fraction
from types import SimpleNamespace

import numpy as np

from tests.oracle import core


def variable(name, *states):
    return SimpleNamespace(name=name, states=states)


def tensor(values, *variables):
    return SimpleNamespace(
        values=np.array(values), variables=variables, names=tuple(v.name for v in variables)
    )


A, B, C = variable("A", 0, 1), variable("B", "x", "y", "z"), variable("C", 0, 1)
F = tensor([[1, 2, 0], [3, 4, 0]], A, B)
G = tensor([5, -1], A)


def test_assignments_run_the_last_variable_fastest():
    assert core.assignments({"A": (0, 1), "B": "xy"}) == [
        {"A": 0, "B": "x"},
        {"A": 0, "B": "y"},
        {"A": 1, "B": "x"},
        {"A": 1, "B": "y"},
    ]
    assert core.assignments({}) == [{}]


def test_entries_in_either_order():
    assert core.entries(F) == {(0, "x"): 1, (0, "y"): 2, (0, "z"): 0, (1, "x"): 3, (1, "y"): 4, (1, "z"): 0}
    assert core.entries(F, ["B", "A"])["x", 1] == 3
    assert core.entries(tensor(7)) == {(): 7}


def test_contraction():
    assert core.contract([F, G], ["B"]) == {("x",): 5 - 3, ("y",): 10 - 4, ("z",): 0}
    assert core.contract({"f": F, "g": G}, ["A"]) == {(0,): 15, (1,): -7}
    assert core.contract([F, G], ["B", "A"])["y", 1] == -4
    assert core.contract(F) == {(): 10}
    assert core.contract([]) == {(): 1}


def test_three_tensors_on_one_variable():
    assert core.contract([G, G, G]) == {(): 125 - 1}


def test_a_variable_in_no_tensor_repeats_when_open_and_multiplies_when_closed():
    class Network(dict):
        variables = (C,)

    assert core.contract([G], [C]) == {(0,): 4, (1,): 4}
    assert core.contract(Network(g=G)) == {(): 8}


def test_a_numbered_axis_takes_the_labels_used_elsewhere():
    numbered = tensor([1, 10, 100], variable("B", 0, 1, 2))
    for tensors in [F, numbered], [numbered, F]:
        assert core.contract(tensors, ["B"]) == {("x",): 4, ("y",): 60, ("z",): 0}


def test_normalization():
    assert core.normalize([F], ["A"]) == {(0,): Fraction(3, 10), (1,): Fraction(7, 10)}
    assert core.normalize([F], ["A"], ["B"]) == {
        (0, "x"): Fraction(1, 4),
        (1, "x"): Fraction(3, 4),
        (0, "y"): Fraction(1, 3),
        (1, "y"): Fraction(2, 3),
        (0, "z"): Fraction(1, 2),
        (1, "z"): Fraction(1, 2),
    }


def test_a_slice_that_cancels_turns_uniform():
    assert set(core.normalize([tensor([2, -3, 1], B)], ["B"]).values()) == {Fraction(1, 3)}


def test_support():
    assert core.support({(0,): -2, (1,): 0, (2,): Fraction(1, 9)}) == {(0,): 1, (1,): 0, (2,): 1}

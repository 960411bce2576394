from fractions import Fraction
from xml.etree import ElementTree

import mpmath
import numpy as np
import pytest
import sympy

import tnformal as tn

NAME = "<i>$x$&"


def tree(value):
    return ElementTree.fromstring(value._repr_html_().replace("&nbsp;", " "))


def text(element):
    return "".join(element.itertext())


def cells(value):
    return [list(map(text, row)) for row in tree(value).iter("tr")]


def caption(value):
    return text(tree(value)[0])


def test_a_tensor_is_a_table_labelled_by_states():
    tensor = tn.Tensor(np.arange(4).reshape(2, 1, 2), ["A", "B", tn.Variable("C", ["x", "y"])], outputs=["C"])
    assert cells(tensor) == [["A", "B", "C = x", "C = y"], ["0", "0", "0", "1"], ["1", "0", "2", "3"]]
    assert caption(tensor) == "Tensor on A, B → C"
    assert cells(tn.Tensor([5, 6], ["A"])) == [["A = 0", "A = 1"], ["5", "6"]]


@pytest.mark.parametrize(
    ("entry", "shown"),
    [
        (Fraction(-2, 3), "-2/3"),
        (2**63, "9223372036854775808"),
        pytest.param(3 * 10**5000, "≈3.0e+5000", id="huge"),
        (1 / 3, "0.333333"),
        (mpmath.mpf("1.25e-999"), "1.25e-999"),
        (2 * sympy.Symbol("p") ** 2, "2·p^2"),
        (sympy.pi, "pi"),
    ],
)
def test_entries_are_readable(entry, shown):
    assert cells(tn.Tensor(entry))[1] == [shown]


def test_a_large_tensor_is_cut_and_says_so():
    tensor = tn.Tensor(np.arange(3 * 20 * 15).reshape(3, 20, 15), ["A", "B", "C"])
    assert caption(tensor).endswith("the first 32 of 60 rows; the first 12 of 15 columns")
    assert np.shape(cells(tensor)) == (33, 14)
    assert cells(tensor)[-1][:3] == ["1", "11", str(tensor[{"A": 1, "B": 11, "C": 0}])]


def test_networks_list_their_tensors_and_evidence():
    tensors = {"link": tn.Tensor([[1, 2, 3], [4, 5, 6]], ["A", "B"])}
    assert cells(tn.TensorNetwork(tensors))[1:] == [["link", "A, B", "2 × 3"]]
    model = tn.MarkovNetwork(tensors).given({"A": [1, 2], "B": 2})
    assert [row[1] for row in cells(model)[1:]] == ["likelihood of A", "B = 2", "A, B"]
    assert caption(model) == "Markov network of 1 tensor on 2 variables"
    assert len(cells(tn.TensorNetwork([tensors["link"]] * 100))) == 33


def test_a_formula_has_signs_but_its_names_keep_their_words():
    formula = tn.parse('not (a-or or "x and y") -> knot xor b=true <-> false')
    assert text(tree(formula)) == '¬(a-or ∨ "x and y") → knot ⊕ b=true ↔ ⊥'


def test_a_formula_of_exponential_length_shows_its_ends():
    formula = tn.atom("a")
    for _ in range(100):
        formula &= formula
    assert text(tree(formula)) == formula.label


def test_rules_and_their_model_tell_hard_from_soft():
    rules = tn.parse_rules("a xor b  # one\n1.5: a -> b\n?: b")
    assert cells(rules)[1:] == [["hard", "a ⊕ b", "one"], ["1.5", "a → b", ""], ["?", "b", ""]]
    model = tn.HybridLogicNetwork(["a", "b"], hard={0: 0}, weights=[0, sympy.log(3)])
    assert cells(model)[1:] == [["a", "hard, false", ""], ["b", "soft", "log(3)"]]


@pytest.mark.parametrize(
    "value",
    [
        tn.Tensor([[1]], [NAME, tn.Variable("B", [NAME])]),
        tn.Tensor(sympy.Symbol(NAME)),
        tn.TensorNetwork({NAME: tn.Tensor([1], [NAME])}),
        tn.atom(NAME),
        tn.parse_rules(f'"{NAME}"  # {NAME}'),
        tn.HybridLogicNetwork([tn.atom(NAME)]),
    ],
)
def test_a_name_is_neither_markup_nor_mathematics(value):
    root = tree(value)
    assert NAME in text(root)
    assert not list(root.iter("i"))
    assert text(root).count("$") == sum(text(code).count("$") for code in root.iter("code"))

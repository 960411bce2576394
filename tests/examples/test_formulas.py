import pytest

from paper_examples import (
    ex15_formula_tensor,
    ex16_formula_cp,
    ex17_connective_encodings,
    ex18_syntactic_network,
    ex20_head_symmetry,
)
from tnformal.errors import InputError


@pytest.mark.parametrize(
    ("example", "parameters"),
    [
        (ex15_formula_tensor, {"formula": "exactly_one(a, b, c) -> d"}),
        (ex15_formula_tensor, {"formula": "a and not a"}),
        (ex16_formula_cp, {"state": (0, 1, 1)}),
        (ex16_formula_cp, {"formula": "a -> b", "state": [0, 1]}),
        (ex17_connective_encodings, {"arity": 1}),
        (ex17_connective_encodings, {"arity": 4}),
        (ex18_syntactic_network, {"formula": "(a xor b) <-> (a xor b) and c"}),
        (ex18_syntactic_network, {"formula": "a"}),
        (ex20_head_symmetry, {"parts": ["a", "a -> b", "not (c or d)", "a"]}),
    ],
)
def test_other_parameters(example, parameters):
    assert {check.ok for check in example.run(**parameters)} == {True}


@pytest.mark.parametrize(
    ("example", "parameters"),
    [
        (ex15_formula_tensor, {"formula": "a and"}),
        (ex16_formula_cp, {"state": (1, 0)}),
        (ex16_formula_cp, {"state": (1, 0, 2)}),
        (ex16_formula_cp, {"formula": "a and not a", "state": (1,)}),
        (ex17_connective_encodings, {"arity": 0}),
        (ex18_syntactic_network, {"formula": 3}),
        (ex20_head_symmetry, {"parts": ["a", None]}),
    ],
)
def test_bad_parameters(example, parameters):
    with pytest.raises(InputError):
        example.run(**parameters)

import math
from fractions import Fraction

import numpy as np

from tnformal import Tensor, Variable
from tnformal.formats.uai_results import format_map, format_mar, format_pr


def test_pr_keeps_every_digit_and_can_say_zero():
    assert float(format_pr(np.log10(7)).removeprefix("PR\n")) == np.log10(7)
    assert format_pr(-math.inf) == "PR\n-inf\n"


def test_mar_gives_each_dimension_and_then_decimals():
    marginals = {"b": Tensor([Fraction(1, 3), Fraction(2, 3)], "b"), "a": Tensor([0, 1, 0], "a")}
    assert format_mar(marginals) == f"MAR\n2 2 {1 / 3} {2 / 3} 3 0.0 1.0 0.0\n"


def test_map_gives_positions_in_the_order_of_the_variables():
    variables = [Variable("b", [5, 0]), Variable("a", ["x", "y", "z"])]
    assert format_map({"a": "z", "b": 0}, variables) == "MAP\n2 1 2\n"

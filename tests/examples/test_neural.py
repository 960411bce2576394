import itertools
from fractions import Fraction

import pytest

from paper_examples import ex12_student_propagation as ex12
from paper_examples import ex13_integer_sum as ex13
from paper_examples import ex14_sum_propagation as ex14
from tnformal.errors import InputError


@pytest.mark.parametrize(
    ("example", "parameters"),
    [
        (ex12, {"dimensions": {"G": 1, "S": 3}, "seed": 5}),
        (ex13, {"base": 2, "digits": 1}),
        (ex13, {"base": 2, "digits": 5}),
        (ex13, {"base": 16, "digits": 6}),
        (ex14, {"first": 1, "second": 1, "base": 2, "digits": 1, "long_digits": 1}),
        (ex14, {"first": 200, "second": 41, "base": 3, "digits": 5, "long_digits": 30, "seed": 1}),
    ],
)
def test_other_parameters(example, parameters):
    checks = example.run(**parameters)
    assert checks
    assert [check for check in checks if not check.ok] == []


@pytest.mark.parametrize(
    ("example", "parameters", "culprit"),
    [
        (ex12, {"dimensions": {"Q": 2}}, "'Q'"),
        (ex12, {"dimensions": {"G": 0}}, "'G'"),
        (ex12, {"seed": -1}, "seed"),
        (ex13, {"base": 1}, "base"),
        (ex13, {"digits": 0}, "digits"),
        (ex14, {"first": 1000}, "at most 3 digits"),
        (ex14, {"second": -1}, "non-negative"),
        (ex14, {"long_digits": 0}, "digits"),
    ],
)
def test_bad_parameters(example, parameters, culprit):
    with pytest.raises(InputError, match=culprit):
        example.run(**parameters)


def test_digit_averages_equal_an_average_over_all_summands():
    totals = [0, 0, 0]
    for a, b, c, d in itertools.product(range(3), repeat=4):
        for k in range(3):
            totals[k] += (3 * a + b + 3 * c + d) // 3**k % 3 * (a + 1) * (b + 1) * (c + 1) * (d + 1)
    assert ex14.digit_averages(3, 2) == [Fraction(total, 6**4) for total in totals]

from fractions import Fraction

import pytest

from paper_examples import ex05_coin_family as ex05
from paper_examples import ex06_independent_bits as ex06
from paper_examples import ex07_student_hypergraph as ex07
from paper_examples import ex08_sufficient_for_probability as ex08
from paper_examples import ex09_head_count as ex09
from paper_examples import ex10_identity_statistic as ex10
from paper_examples import ex11_coin_exponential_family as ex11
from tnformal.errors import InputError


def failures(checks):
    return [check.name for check in checks if not check.ok]


@pytest.mark.parametrize("example", [ex05, ex06, ex08, ex11])
@pytest.mark.parametrize(("d", "z"), [(1, None), (2, 0.3), (3, None), (4, Fraction(1, 2)), (5, 0.9)])
def test_other_coins(example, d, z):
    assert failures(example.run(d, z)) == []


@pytest.mark.parametrize(
    ("example", "parameters"),
    [
        (ex05, {"z": 0}),
        (ex05, {"d": 3, "z": 1}),
        (ex07, {"dimension": 1}),
        (ex07, {"dimension": 3, "seed": 5}),
        (ex09, {"d": 1, "biases": [0.5]}),
        (ex09, {"d": 5, "biases": [0.1, 0.3, 0.8]}),
        (ex10, {"dimensions": [4, 1, 2]}),
    ],
)
def test_other_parameters(example, parameters):
    assert failures(example.run(**parameters)) == []


@pytest.mark.parametrize(
    ("example", "parameters", "culprit"),
    [
        (ex05, {"d": 0}, "tosses d"),
        (ex05, {"z": 1.5}, "heads z"),
        (ex06, {"z": 0}, "heads z"),
        (ex07, {"dimension": 0}, "dimension"),
        (ex07, {"seed": -1}, "seed"),
        (ex08, {"d": 2.5}, "tosses d"),
        (ex09, {"biases": []}, "'Z'"),
        (ex10, {"dimensions": [2, 0]}, "dimensions"),
        (ex10, {"dimensions": [50, 50]}, "dimensions"),
        (ex11, {"z": 1}, "heads z"),
    ],
)
def test_bad_parameters_are_refused(example, parameters, culprit):
    with pytest.raises(InputError, match=culprit):
        example.run(**parameters)

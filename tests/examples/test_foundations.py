import pytest

from paper_examples import ex01_delta_tensor, ex02_cp_format, ex03_tt_format, ex04_tensor_product
from paper_examples.generic import check_entries, symbolic_array
from tnformal import Tensor
from tnformal.errors import InputError


@pytest.mark.parametrize(
    ("example", "arguments"),
    [
        (ex01_delta_tensor, (1, 4)),
        (ex01_delta_tensor, (5, 3)),
        (ex01_delta_tensor, (2, 1)),
        (ex02_cp_format, ([3], 2)),
        (ex02_cp_format, ([2, 1, 2, 2], 3)),
        (ex03_tt_format, ([3], [])),
        (ex03_tt_format, ([2, 3], [4])),
        (ex03_tt_format, ([2, 1, 2, 2], [2, 3, 2])),
        (ex04_tensor_product, ([], [3])),
        (ex04_tensor_product, ([2, 1], [3, 2])),
    ],
)
def test_other_parameters(example, arguments):
    assert {check.ok for check in example.run(*arguments)} == {True}


@pytest.mark.parametrize(
    ("example", "arguments"),
    [
        (ex01_delta_tensor, (0, 2)),
        (ex01_delta_tensor, (2, 0)),
        (ex02_cp_format, ([], 2)),
        (ex02_cp_format, ([2, 2], 0)),
        (ex03_tt_format, ([2, 2], [2, 2])),
        (ex03_tt_format, ([], [])),
        (ex04_tensor_product, ([-1], [2])),
    ],
)
def test_bad_parameters(example, arguments):
    with pytest.raises(InputError):
        example.run(*arguments)


def test_a_wrong_entry_that_is_not_shown_still_fails():
    a, b = symbolic_array("a", [2])
    assert [check.ok for check in check_entries("b", {(0,): b, (1,): b}, Tensor([a, b], ["X"]))] == [
        True,
        False,
    ]

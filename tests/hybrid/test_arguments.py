"""What a user of Python would pass first to the functions on means is understood or refused."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from tnformal.errors import EntryError, InputError, TnformalWarning
from tnformal.hybrid import empirical_means, fit_means, moment_matching

FORMULAS, MEANS = ["a", "a and b"], [0.5, 0.3]
FRAME = pd.DataFrame({"a": [1, 1, 0], "b": [1, 0, 0]})


@pytest.mark.parametrize("option", [{"refit": ["a"]}, {"keep_soft": "no"}, {"progress": True}])
def test_an_option_of_another_kind_is_refused(option):
    with pytest.raises(InputError, match=next(iter(option))):
        fit_means(FORMULAS, MEANS, l2=0.1, **option)


def test_numpy_scalars_are_options():
    options = {"tolerance": np.float32(1e-6), "max_iterations": np.int8(127), "refit": np.True_}
    assert fit_means(FORMULAS, MEANS, **options).converged
    *_, last = moment_matching(FORMULAS, MEANS, max_sweeps=np.int8(127))
    assert last.model.probability("a") == pytest.approx(0.5)


def test_rows_are_read_by_the_names_of_their_columns():
    rows = pd.DataFrame({"a&b": [0, 0, 1, 1], "c": [0, 1, 0, 1], "a": [0, 0, 1, 1]})
    assert "`a`, `a and b`" in fit_means(["a", "a and b", "c"], [0.5] * 3, rows=rows).reason


def test_a_gap_in_the_rows_is_refused():
    with pytest.raises(EntryError, match="only 0 and 1"):
        fit_means(FORMULAS, MEANS, rows=pd.DataFrame([[True, None], [False, False]], dtype="boolean"))


def test_series_are_paired_by_their_index():
    columns, counts = {"a": FRAME.a, "b": FRAME.b[::-1]}, pd.Series([4, 2, 1], index=[2, 1, 0])
    assert empirical_means(FORMULAS, columns, counts=counts) == (Fraction(3, 7), Fraction(1, 7))


def test_a_series_with_a_foreign_index_is_paired_by_position():
    with pytest.warns(TnformalWarning, match="by position"):
        means = empirical_means(FORMULAS, FRAME, counts=pd.Series([4, 2, 1], index=[7, 8, 9]))
    assert means == (Fraction(6, 7), Fraction(4, 7))

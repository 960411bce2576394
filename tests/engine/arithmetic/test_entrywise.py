"""Floats that cancel, or that lie outside float64."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import tnformal as tn
from tests.engine.arithmetic.test_choosing import exactly
from tnformal.engine import exp, log
from tnformal.errors import EntryError

TERMS = st.sampled_from([1e308, 1e300, 1e17, 1.0, 0.1, 0.3, 1e-10, 1e-300, 0.0])


@given(st.lists(TERMS | TERMS.map(lambda term: -term), min_size=1, max_size=6))
@example([1e300, -1e300, 1e-10])
@example([1e308, -1e308, 1e-300])
@example([1e17, 1.0, -1e17])
@example([0.1, 1e17, -0.1, -1e17])
def test_normalize_gives_the_quotient_however_entries_cancel(column):
    table = tn.Tensor([[entry, 1.0] for entry in column], ["a", "b"])
    total, uniform = sum(map(Fraction, column)), Fraction(1, len(column))
    for entry, (share, beside) in zip(column, tn.normalize(table, ["a"], given=["b"]).values, strict=True):
        expected = Fraction(entry) / total if total else uniform
        assert abs(exactly(share) - expected) <= abs(expected) / 10**12 + Fraction(1, 10**300)
        assert beside == float(uniform)


def test_terms_that_cancel_may_lie_any_distance_above_the_rest():
    shares = tn.normalize(tn.Tensor([exp(1e9), 2.0, -exp(1e9)], ["a"]), ["a"]).values
    assert (log(shares[0]), shares[1]) == (pytest.approx(1e9 - log(2), abs=1e-6), 1)


@pytest.mark.skipif(np.finfo(np.longdouble).maxexp <= 1024, reason="long doubles are float64 here")
@pytest.mark.parametrize("wrap", [list, np.array, lambda row: np.array(row, dtype=object)])
@pytest.mark.parametrize("power", [4000, -4000, -320, 3])
def test_a_long_double_keeps_its_magnitude(power, wrap):
    entry = np.longdouble(f"1e{power}")
    for kept in tn.Tensor(wrap([entry, np.longdouble(1)]), ["a"]).values[0], tn.Tensor(entry).item():
        assert abs(exactly(kept) / Fraction(10) ** power - 1) < 1e-15
    with pytest.raises(EntryError, match="finite"):
        tn.Tensor(wrap([entry, np.longdouble("inf")]), ["a"])

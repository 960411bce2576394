"""What data frames turn a row into is read as that row, refused, or warned of."""

import math

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import tnformal as tn
from tnformal.errors import DimensionError

RULES = tn.parse_rules(f"A1 xor A2\n{math.log(3)}: F -> A1")


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"F": pl.Series([9, 1])}, 30 / 58),
        ({"F": pa.scalar(None)}, 3 / 5),
        ({"F": pa.scalar(True)}, 3 / 4),
        (pd.Series(["F"], index=["r1"]), 3 / 4),
        (pd.Series([tn.parse("F")]), 3 / 4),
        ({"F -> A2": 1}, 3 / 7),
        ({"F -> A2": False}, 1),
        ({tn.parse("not A2"): True}, 1),
        ({"F or A2": True, "F": True}, 3 / 4),
    ],
)
def test_evidence_in_other_containers(given, expected):
    assert tn.probability(RULES, "A1", given=given) == pytest.approx(expected)
    assert RULES.model().probability("A1", given=given) == pytest.approx(expected)


def test_a_polars_column_is_not_taken_for_a_gap():
    with pytest.raises(DimensionError):
        tn.probability(RULES, "A1", given=pl.DataFrame({"F": [1]}).to_dict())


def test_a_row_number_read_as_a_state_earns_a_warning():
    with pytest.warns(UserWarning, match="pass the row itself"):
        tn.probability(RULES, "A1", given=pd.DataFrame({"F": [1]}).to_dict())


def test_a_column_named_index_is_evidence():
    row = next(pd.DataFrame({"Index": [1]}).itertuples(index=False))
    answer = tn.probability(tn.parse_rules("2: Index -> e"), "e", given=row)
    assert answer == pytest.approx(1 / (1 + math.exp(-2)))

"""Every form of evidence is read whole, or refused."""

import datetime

import numpy as np
import pandas as pd
import pytest

import tnformal as tn
from tnformal.errors import InputError, UnknownNameError

STATES = {
    "x": ["TRUE", "FALSE"],
    "bit": 2,
    "cap": ["n", "t"],
    "7": 2,
    "size": ["small", "large", ">=9"],
    "code": ["007", "2"],
    "maybe": [None, "some"],
    "odor=n": 2,
    "odor=p": 2,
    "legs=2": 2,
    "legs=4": 2,
    "paid=yes": 2,
    "day=2024-01-01": 2,
    "a=b": ["c", "d"],
}
MODEL = tn.MarkovNetwork([], [tn.Variable(name, states) for name, states in STATES.items()])
FRAME = pd.DataFrame(
    {"x": [False], "bit": [np.nan], "size": ["large"], "odor": ["p"], "legs": [4.0]}, index=[5]
)
ROW = {"x": [0, 1], "size": [0, 1, 0], "odor=p": [0, 1], "legs=4": [0, 1]}


def vectors(evidence):
    return {tensor.names[0]: tensor.values.tolist() for tensor in MODEL.given(evidence).evidence}


@pytest.mark.parametrize(
    ("evidence", "expected"),
    [
        *[({"x": true}, {"x": [1, 0]}) for true in (True, np.True_, "true", "yes", "TRUE")],
        *[({"bit": false}, {"bit": [1, 0]}) for false in (0, 0.0, False, "0", "No", "off", np.array(0))],
        *[({"bit": gap, "odor": gap}, {}) for gap in (None, np.nan, pd.NA, pd.NaT, np.ma.masked)],
        *[(nothing, {}) for nothing in (None, {}, [], ())],
        ({"maybe": None}, {"maybe": [1, 0]}),
        ({7: 1, tn.Variable("bit"): 0}, {"7": [0, 1], "bit": [1, 0]}),
        ({"code": 2.0}, {"code": [0, 1]}),
        ({"odor": "n"}, {"odor=n": [0, 1]}),
        ({"odor=n": "no"}, {"odor=n": [1, 0]}),
        ({"legs": np.float32(2)}, {"legs=2": [0, 1]}),
        ({"paid": True}, {"paid=yes": [0, 1]}),
        ({"day": datetime.date(2024, 1, 1)}, {"day=2024-01-01": [0, 1]}),
        ({"day": pd.Timestamp("2024-01-01")}, {"day=2024-01-01": [0, 1]}),
        ({"x": {False: 3, True: 2}}, {"x": [2, 3]}),
        ({"size": pd.Series({"large": 3, "small": 2})}, {"size": [2, 3, 0]}),
        ("x=true", {"x": [1, 0]}),
        ("size = >=9", {"size": [0, 0, 1]}),
        ("a=b=d", {"a=b": [0, 1]}),
        ("bit=0.8,0.2", {"bit": [0.8, 0.2]}),
        ({"odor=n", "bit=1"}, {"odor=n": [0, 1], "bit": [0, 1]}),
        (pd.Series(["odor=n", "bit=1"]), {"odor=n": [0, 1], "bit": [0, 1]}),
        (["bit=1", {"bit": True, "7": 0}], {"bit": [0, 1], "7": [1, 0]}),
        *[(row, ROW) for row in (FRAME, FRAME.iloc[0], next(FRAME.itertuples()), FRAME.iloc[0].to_dict())],
        (FRAME.to_records(index=False)[0], ROW),
    ],
)
def test_what_evidence_means(evidence, expected):
    assert vectors(evidence) == expected


@pytest.mark.parametrize(
    ("evidence", "error", "message"),
    [
        ({"x": 1}, UnknownNameError, "unknown state 1"),  # it might be a position
        ({"cap": True}, UnknownNameError, "unknown state True"),  # two codes, not a pair of truths
        ({"7": "yes"}, UnknownNameError, "unknown state 'yes'"),
        ({"code": "7"}, UnknownNameError, "unknown state '7'"),
        ({"size": True}, UnknownNameError, "unknown state True"),
        ({"size": {"small", "large"}}, UnknownNameError, "unknown state"),
        ({"odor": "m"}, UnknownNameError, "'odor=m'; did you mean"),
        ({"sise": None}, UnknownNameError, "did you mean 'size'"),
        ({("x", "bit"): 1}, UnknownNameError, "keys of evidence"),
        (["bit=1", {"bit": 0}], InputError, "both as 1 and as 0"),
        ("bit", InputError, "NAME=STATE"),
        (tn.parse("bit or x"), InputError, "`probability` also takes formulas"),
        (3, InputError, "a mapping"),
        (pd.concat([FRAME, FRAME]), InputError, "has 2 rows"),
        (pd.Series([0, 1], ["bit", "bit"]), InputError, "two columns"),
        (pd.Series({"colour": "red"}), UnknownNameError, "'colour'"),
    ],
)
def test_what_is_refused(evidence, error, message):
    with pytest.raises(error, match=message):
        MODEL.given(evidence)


def test_a_row_may_have_other_columns():
    with pytest.warns(tn.TnformalWarning, match="no variable for the row's 'id'") as caught:
        assert vectors(FRAME.assign(id=3).iloc[0]) == ROW
    assert caught[0].filename == __file__

"""What the kinds of input share: reading a command's outcome, and comparing it with an answer."""

import json

import pytest

BAD_INPUT, OVER_A_LIMIT = 2, 3
LOG2_TABLE_IN_REACH = 30


def output(finished, *, may_refuse=False):
    """Return the JSON that a command printed. An allowed refusal shows as a skip, with its message."""
    if may_refuse and finished.returncode == OVER_A_LIMIT:
        assert "--max-cost" in finished.stderr or "--memory" in finished.stderr, finished.stderr
        pytest.skip(f"refused: {finished.stderr.strip()}")
    assert finished.returncode == 0, finished.stderr
    return json.loads(finished.stdout)


def assert_posterior(finished, answer):
    """Compare `infer` with `log10_z`, `log10_z_recomputed` and `marginals`, each to its `tolerance`."""
    found = output(finished, may_refuse=answer["log2_largest_table"] > LOG2_TABLE_IN_REACH)
    tolerance = answer["tolerance"]
    assert len(found["marginals"]) == answer["variables"]
    assert found["log10_z"] == within(answer["log10_z"], tolerance["log10_z"])
    if "log10_z_recomputed" in answer:
        assert found["log10_z"] == within(answer["log10_z_recomputed"], tolerance["log10_z_recomputed"])
    for name, expected in answer.get("marginals", {}).items():
        assert found["marginals"][name] == within(expected, tolerance["marginals"]), f"variable {name}"


def within(expected, tolerance):
    return pytest.approx(expected, rel=0, abs=tolerance)

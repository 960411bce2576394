"""DIMACS formulas. An answer has a `count` as text, a min-fill `width`, and `projected_on` if projected."""

from fractions import Fraction

import pytest

from tests.corpus.verdicts import BAD_INPUT, OVER_A_LIMIT, output

KIND = "cnf"
WIDTH_IN_REACH = 26


def test_count(answer, tnformal):
    projected = "projected_on" in answer
    in_reach = answer["width"] <= WIDTH_IN_REACH and not projected
    finished = tnformal("count", answer["file"], seconds=60 if in_reach else 600)
    if projected and finished.returncode in (BAD_INPUT, OVER_A_LIMIT):
        assert "project" in finished.stderr, "the refusal must name the projection"
        pytest.skip(f"refused: {finished.stderr.strip()}")
    count = output(finished, may_refuse=not in_reach)["count"]
    if answer["weighted"]:
        expected = Fraction(answer["count"])
        assert abs(Fraction(count) - expected) <= Fraction(answer["tolerance"]["relative"]) * abs(expected)
    else:
        assert count == answer["count"]

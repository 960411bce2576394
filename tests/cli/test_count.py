import json
from decimal import Decimal

import pytest


@pytest.fixture
def count(tnformal, tmp_path):
    def run(text, *options):
        (tmp_path / "model").write_text(text)
        return tnformal("count", tmp_path / "model", *options)

    return run


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("p cnf 3 1\n1 2 0", [], "6"),
        ("p cnf 3 1\n1 2 0", ["-e", "1=0"], "2"),
        ("p cnf 1 2\n1 0 -1 0", [], "0"),
        ("p cnf 3 1\n1 2 0\nc p show 1 0", [], "2"),
        ("p cnf 2 1\n1 2 0\nw 1 0.1\nw 2 0.123456789123456789", [], "0.2111111102111111101"),
        ("p cnf 1 1\n1 0\nc p weight 1 1/3 0", [], "0." + "3" * 30),
        ("p cnf 1 1\n1 0\nc p weight 1 2.5e-700 0", [], "2.5e-700"),
        ("MARKOV 1 2 1 1 0 2 0.1 0.2", [], "0.3"),
    ],
)
def test_the_count_is_a_decimal_string(count, text, options, expected):
    assert count(text, *options) == (0, expected + "\n", "")
    assert json.loads(count(text, *options, "--json").out) == {"count": expected, "warnings": []}


def test_a_count_of_more_than_4300_digits_is_printed_whole(count):
    assert int(Decimal(count("p cnf 14400 1\n1 2 0").out)) == 3 * 2**14398


def test_refusals_have_their_exit_status(count):
    status, out, err = count("p wcnf 1 1 9\n9 1 0")
    assert (status, out) == (2, "")
    assert "MaxSAT" in err
    assert count("p cnf 3 2\n1 2 0 2 3 0", "--max-cost", "1").status == 3

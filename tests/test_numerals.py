import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tnformal.numerals import are_truths, natural, truth_value, weight


@given(st.floats(min_value=0, allow_infinity=False, allow_subnormal=False))
def test_a_float_comes_back_to_the_last_bit(value):
    assert weight(repr(value)) == value
    assert type(weight(repr(value))) is float


@pytest.mark.parametrize(
    ("word", "value"),
    [("2.0E-4", 2e-4), ("+.5", 0.5), ("3.", 3), ("007", 7), ("-0.0", 0), ("0e-99999999", 0)],
)
def test_spellings(word, value):
    assert weight(word) == value


@pytest.mark.parametrize(
    ("word", "mantissa", "exponent"),
    [
        ("1e-400", 1, -400),
        ("1.2345678E-322", 1.2345678, -322),
        ("2e+400", 2, 400),
        ("0." + "0" * 4999 + "3", 3, -5000),
    ],
    ids=["underflow", "subnormal", "overflow", "long"],
)
def test_numbers_beyond_float64_keep_their_digits(word, mantissa, exponent):
    assert float(weight(word) / mpmath.mpf(10) ** exponent) == pytest.approx(mantissa, rel=1e-14)


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        *(
            (word, "not a finite decimal")
            for word in ("nan", "inf", "-Infinity", "1_0", "0x1", "1e", ".", "1/2")
        ),
        ("0,5", "write a decimal point"),
        ("-1", "negative"),
        ("-1e-400", "negative"),
        ("1e-1000001", "outside"),
        ("1e" + "9" * 30, "outside"),
        ("1e-" + "9" * 30, "outside"),
    ],
)
def test_what_is_no_weight(word, cause):
    with pytest.raises(ValueError, match=cause):
        weight(word)


@pytest.mark.parametrize("word", ["-1", "2.0", "1_0", "²", "9" * 5000], ids=lambda word: word[:5])
def test_what_is_no_count_gets_a_short_message(word):
    with pytest.raises(ValueError, match=r"^'.{1,40}' is (not a whole number|too large)"):
        natural(word)


@pytest.mark.parametrize("pair", ["0 1", "0.0 1.0", "No YES", "false True", "off on", "N y", "f T"])
def test_truth_values(pair):
    assert list(map(truth_value, pair.split())) == [0, 1]
    assert are_truths(pair.split())


@pytest.mark.parametrize("words", ["n t", "f y", "y n f", "n p", "0 2"])
def test_codes_are_no_truth_values(words):
    assert not are_truths(words.split())

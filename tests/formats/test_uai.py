import math
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tnformal import Variable
from tnformal.errors import LimitError, ParseError
from tnformal.formats.uai import parse_evidence, parse_model
from tnformal.strategies import networks

MODEL = "MARKOV\n2\n2 3\n2\n1 0\n2 0 1\n\n2\n.25 .75\n\n6\n.5 .25 .25\n.1 .2 .7\n"
VARIABLES = [Variable("0"), Variable("1", 3), Variable("rain", ["no", "yes"])]
BLANKS = st.sampled_from([" ", "\n", "\t", " \n\n", " # 1 note\n"])
NETWORKS = networks(entries=st.sampled_from([1.0, 0.0, 0.1, 2.5, 6.8e-5, 3e200]))


def words_of(network):
    names = list(network.variables)
    words = ["MARKOV", len(names), *(v.dimension for v in network.variables.values()), len(network)]
    for tensor in network.tensors:
        words += [len(tensor.names), *map(names.index, tensor.names)]
    for table in map(core.entries, network.tensors):
        words += [len(table), *table.values()]
    return list(map(str, words))


@given(NETWORKS, st.lists(BLANKS, min_size=1))
def test_a_written_model_comes_back_in_any_layout(network, blanks):
    text = "".join(word + blanks[k % len(blanks)] for k, word in enumerate(words_of(network)))
    names = list(network.variables)
    read = parse_model(text, "m.uai").network
    assert [([names[int(name)] for name in t.names], t.values.tolist()) for t in read.tensors] == [
        (list(t.names), t.values.tolist()) for t in network.tensors
    ]


@given(NETWORKS, st.data())
def test_a_model_that_lacks_its_last_words_is_refused(network, data):
    words = words_of(network)
    kept = data.draw(st.integers(1, len(words) - 1))
    with pytest.raises(ParseError, match=f"m.uai, line {kept}: the file ends"):
        parse_model("\n".join(words[:kept]) + "\n", "m.uai")


@given(NETWORKS, st.data())
def test_a_mangled_model_is_a_typed_error_or_a_valid_model(network, data):
    words = words_of(network)
    junk = st.sampled_from(["", "0", "1", "2 2", "-1", "nan", "1e999", "9" * 17, "9" * 5000]) | st.text(
        max_size=3
    )
    for _ in range(data.draw(st.integers(1, 3))):
        words[data.draw(st.integers(0, len(words) - 1))] = data.draw(junk)
    with suppress(ParseError, LimitError):
        read = parse_model(" ".join(words), "m.uai").network
        assert all(0 <= entry < math.inf for tensor in read.tensors for entry in tensor.values.flat)


@pytest.mark.parametrize("kind", ["BAYES", "bayes", "Markov"])
def test_the_last_variable_of_a_scope_runs_fastest(kind):
    marginal = parse_model(MODEL.replace("MARKOV", kind), "m.uai").marginals()["1"]
    assert marginal.values.tolist() == pytest.approx([0.2, 0.2125, 0.5875])


@pytest.mark.parametrize(
    ("text", "partition"),
    [
        ("BAYES 2 2 2  1 2 0 1  4 1 2 0 0", 3),
        ("MARKOV 3 2 5 1  1 1 0  2 1 2", 15),
        ("MARKOV 1 2  2 0 1 0  1 7  2 1 2", 21),
        ("MARKOV 1 2  1 0  1 0", 0),
        ("MARKOV 0 0", 1),
        ("MARKOV 1 2  2 1 0 1 0  2 1e-400 3e400  2 1e400 1e-400", 4),
        (f"MARKOV 70 {'1 ' * 69} 2  1 70 {' '.join(map(str, range(70)))}  2 3 4", 7),
    ],
    ids=["unnormalized", "in no table", "empty scope", "zero", "empty", "beyond float64", "70 axes"],
)
@pytest.mark.filterwarnings("ignore:.*the row of variable")
def test_tables_are_taken_as_written(text, partition):
    assert float(parse_model(text, "m.uai").partition()) == pytest.approx(partition)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (MODEL, "", "line 1: the file ends before the word MARKOV or BAYES"),
        ("MARKOV", "\nnetwork", "line 2: a UAI model starts with MARKOV or BAYES, not 'network'"),
        ("2 3", "2 0", "line 3: the dimensions: a variable needs at least one state"),
        ("2 3", "2 3.5", "line 3: the dimensions: '3.5' is not a whole number"),
        ("2 0 1", "2 0 2", "line 6: the scope of table 1 names variable 2; the variables are 0 to 1"),
        ("2 0 1", "2 1 1", "line 6: the scope of table 1 names variable 1 twice"),
        ("\n6\n", "\n5\n", "line 11: table 1 announces 5 entries, but its scope needs 2 x 3"),
        (".5 .25", "-.5 .25", "line 12: table 1: '-.5' is negative"),
        (".1 ", "NaN ", "line 13: table 1: 'NaN' is not a finite"),
        (".2 .7", ".2", "line 13: the file ends after 5 of the 6 numbers for table 1"),
        (".7\n", ".7\n\n.3", "line 15: '.3' follows the last of the 2 tables"),
    ],
)
def test_a_fault_gets_file_line_and_cause(old, new, message):
    with pytest.raises(ParseError, match=f"^m.uai, {message}"):
        parse_model(MODEL.replace(old, new), "m.uai")


def test_words_and_lines_stay_whole_across_blocks():
    text = "MARKOV 1 50000 1 1 0 50000\n" + "0.125\n" * 49999
    assert parse_model(text + "0.125", "m.uai").partition() == 6250
    with pytest.raises(ParseError, match="line 50001"):
        parse_model(text + "x", "m.uai")


@pytest.mark.parametrize(
    ("text", "error"),
    [
        (f"MARKOV {10**15} 2 2", ParseError),
        (f"MARKOV 1 2 {10**15} 1 0", ParseError),
        (f"MARKOV 1 2 1 {10**15} 0", ParseError),
        (f"MARKOV 1 {10**15} 1 1 0 {10**15} 0.5", ParseError),
        (f"MARKOV 99 {'2 ' * 99} 1 99 {' '.join(map(str, range(99)))} 1 1", ParseError),
        (f"MARKOV 1 {10**15} 0", LimitError),
        (f"MARKOV 1000 {'4000000 ' * 1000} 0", LimitError),
    ],
    ids=["variables", "tables", "scope", "entries", "axes", "states", "states in all"],
)
def test_absurd_sizes_are_refused(text, error):
    with pytest.raises(error, match=r"^m\.uai"):
        parse_model(text, "m.uai")


@pytest.mark.parametrize(
    ("text", "evidence"),
    [
        ("0", {}),
        ("1\n0\n", {}),
        ("1 1 2", {"1": 2}),
        ("1\n1 0\n", {"1": 0}),
        ("1\n1 1 2\n", {"1": 2}),
        ("2 2 1 0 0", {"rain": "yes", "0": 0}),
        ("2\n2 1\n0 0\n", {"rain": "yes", "0": 0}),
        ("1\n2 2 1 0 0 # seen", {"rain": "yes", "0": 0}),
        ("2 1 2 1 2", {"1": 2}),
    ],
)
def test_evidence_in_both_dialects(text, evidence):
    assert parse_evidence(text, "e.evid", VARIABLES) == evidence


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", r"line 1: the file ends before the number of observations \(0 for none\)"),
        ("2\n0 1\n1", "line 3: the file ends after 1 of the 2 numbers for observation 2 of 2"),
        ("2\n0 1\n1 1\n2 1", "line 4: '2' follows the 2 observations"),
        ("1\n3 0", "line 2: there is no variable 3; the variables are 0 to 2"),
        ("1 1 3", "line 1: variable 1 has no state 3; the states are 0 to 2"),
        ("1 1 -1", "line 1: observation 1 of 1: '-1' is not a whole number"),
        ("2 1 0\n1 1", "line 2: variable 1 is observed in two different states"),
        ("2\n1 0 1\n0\n", "line 1: the file holds 2 samples"),
        (f"{10**15} 0 0", "line 1: the file ends"),
    ],
)
def test_a_fault_in_evidence_gets_file_line_and_cause(text, message):
    with pytest.raises(ParseError, match=f"^e.evid, {message}"):
        parse_evidence(text, "e.evid", VARIABLES)

import pickle

import numpy as np
import pytest

from tnformal.errors import DimensionError, InputError, LimitError, UnknownNameError
from tnformal.foundations.variable import HelperName, Variable, by_name, names_of


def test_states_keep_their_order():
    size = Variable("size", ["small", "medium", "large"])
    assert [size.index(state) for state in ("small", "medium", "large")] == [0, 1, 2]
    assert size != Variable("size", sorted(size.states))


def test_a_number_of_states_stands_for_their_positions():
    assert Variable("A", np.int64(3)) == Variable("A", 3) == Variable("A", [0, 1, 2])
    assert Variable("A").states == (0, 1)


@pytest.mark.parametrize(
    ("states", "error", "cause"),
    [
        (0, DimensionError, "no state"),
        (-2, DimensionError, "no state"),
        ([], DimensionError, "no state"),
        (["x", "y", "x"], DimensionError, "'x' twice"),
        ("xy", InputError, "ordered list"),
        ({"x", "y"}, InputError, "ordered list"),
        (2.5, InputError, "a number or a list"),
        ([[0], [1]], InputError, "hashable"),
        (10**12, LimitError, "more than"),
        (range(10**30), LimitError, "more than"),
    ],
)
def test_bad_states_name_the_variable(states, error, cause):
    with pytest.raises(error, match=f"'A'.*{cause}"):
        Variable("A", states)


@pytest.mark.parametrize("state", ["lage", ["large"]])
def test_an_unknown_state_gets_a_hint(state):
    with pytest.raises(UnknownNameError, match="of variable 'size'; did you mean 'large'"):
        Variable("size", ["small", "large"]).index(state)


def test_names_may_be_lone_mixed_or_a_set():
    assert names_of("AB") == names_of(Variable("AB")) == ("AB",)
    assert names_of({"C", Variable("B"), "A"}) == ("A", "B", "C")


@pytest.mark.parametrize("names", [3, None, [3], [["A"]]])
def test_what_is_no_name_is_refused(names):
    with pytest.raises(InputError):
        names_of(names)


def test_a_helper_name_collides_with_no_string():
    helper = HelperName("Y", ("head", 1))
    assert len({"Y", helper, HelperName("Y"), HelperName("other text", ("head", 1))}) == 3
    assert helper != "Y"
    assert helper not in ["Y"]
    assert pickle.loads(pickle.dumps(helper)) == helper


def test_labels_win_over_numbers_in_either_order():
    numbered, labelled = Variable("A"), Variable("A", ["no", "yes"])
    assert by_name([numbered, labelled]) == by_name([labelled, numbered]) == {"A": labelled}


@pytest.mark.parametrize(("one", "other"), [(1, 3), (["x", "y"], ["y", "x"]), (2, [1, 0]), (2, [1, 2])])
def test_states_that_could_be_mismatched_clash(one, other):
    with pytest.raises(DimensionError, match="'A'"):
        by_name([Variable("A", one), Variable("A", other)])


def test_a_pickled_helper_name_keeps_its_text_and_its_key():
    copy = pickle.loads(pickle.dumps(HelperName("text", 5)))
    assert (str(copy), copy.key) == ("text", 5)


def test_helper_names_are_hashed_by_their_keys():
    assert hash(HelperName("Y", 1)) == hash(HelperName("Z", 1)) != hash(HelperName("Y", 2))

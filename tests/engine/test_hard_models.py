"""Small models with known answers, of the kinds on which inference tools tend to go wrong."""

import math
from fractions import Fraction

import numpy as np
import pytest

import tnformal as tn
from tnformal import MarkovNetwork, Tensor
from tnformal.errors import DimensionError, LimitError, UnknownNameError, ZeroProbabilityError

IDENTITY = [[1, 0], [0, 1]]


def shares(model, name):
    return model.marginals()[name].values.tolist()


def chain(link, variables):
    return [Tensor(link, [f"x{i}", f"x{i + 1}"]) for i in range(variables - 1)]


def seen_children(prior, chances):
    """A cause `c` whose children are all seen as 1; `chances` holds P(1 | c) for each child."""
    children = [Tensor([[1 - p, p] for p in pair], ["c", f"x{i}"]) for i, pair in enumerate(chances)]
    return MarkovNetwork([Tensor(prior, ["c"]), *children]).given({f"x{i}": 1 for i in range(len(chances))})


def test_impossible_evidence_is_an_error_in_every_query():
    tensors = [
        Tensor([0.5, 0.5], ["a"]),
        Tensor(IDENTITY, ["a", "b"]),
        Tensor([[0.1, 0.9], [0.6, 0.4]], ["b", "c"]),
    ]
    model = MarkovNetwork(tensors).given({"a": 0, "b": 1})
    for query in model.marginals, model.most_probable, lambda: model.marginal(["c"]), lambda: model.sample(1):
        with pytest.raises(ZeroProbabilityError, match="evidence has probability 0"):
            query()


def test_unlikely_evidence_does_not_underflow():
    model = seen_children([0.5, 0.5], [(0.1, 0.3)] + [(0.1, 0.1)] * 399)
    assert shares(model, "c") == pytest.approx([1 / 4, 3 / 4])
    assert model.log_partition() == pytest.approx(math.log(2) - 400 * math.log(10))
    assert float(model.partition() * 10**400) == pytest.approx(2)


def test_a_long_run_of_evidence_is_undone_by_as_much_against_it():
    model = seen_children([0.25, 0.75], [(0.9, 0.1)] * 1000 + [(0.1, 0.9)] * 1000)
    assert shares(model, "c") == pytest.approx([1 / 4, 3 / 4])
    assert model.marginal(["c"]).values.tolist() == pytest.approx([1 / 4, 3 / 4])
    assert model.log_partition() == pytest.approx(1000 * math.log(0.09))
    assert model.most_probable()["c"] == 1
    assert model.sample(2000, seed=0)["c"].mean() == pytest.approx(3 / 4, abs=0.05)


def test_evidence_is_undone_along_a_chain_of_copies():
    model = MarkovNetwork([Tensor([0.25, 0.75], ["x0"]), *chain(IDENTITY, 400)])
    model = model.given({f"x{i}": [1.0, 1e-9] if i < 200 else [1e-9, 1.0] for i in range(400)})
    assert np.allclose([marginal.values for marginal in model.marginals().values()], [1 / 4, 3 / 4])
    drawn = model.sample(2000, seed=0)
    assert np.array_equal(drawn["x0"], drawn["x399"])
    assert drawn["x0"].mean() == pytest.approx(3 / 4, abs=0.05)


def test_large_entries_do_not_overflow():
    assert MarkovNetwork([Tensor([1e200, 1e200], ["a"])] * 2).log_partition() == pytest.approx(921.72718)


def test_zeros_in_tables():
    tensors = [Tensor([1, 0], ["a"]), Tensor(IDENTITY, ["a", "b"]), Tensor([[1, 3], [2, 2]], ["b", "c"])]
    assert shares(MarkovNetwork(tensors), "c") == [Fraction(1, 4), Fraction(3, 4)]


def test_a_disconnected_model():
    model = MarkovNetwork([Tensor([[1, 2], [3, 4]], ["a", "b"]), Tensor([1, 4], ["c"])])
    assert model.partition() == 50
    assert (shares(model, "a")[1], shares(model, "c")[1]) == (Fraction(7, 10), Fraction(4, 5))


def test_the_most_probable_state_is_joint():
    model = MarkovNetwork([Tensor([[5, 0], [3, 4]], ["a", "b"])])
    assert model.most_probable() == {"a": 0, "b": 0}
    assert shares(model, "a")[1] == Fraction(7, 12)


def test_exact_weights_are_compared_in_their_last_digit():
    assert MarkovNetwork([Tensor([10**30, 10**30 + 1], ["a"])]).most_probable() == {"a": 1}


def test_three_tensors_on_one_variable():
    model = seen_children([Fraction(3, 4), Fraction(1, 4)], [(Fraction(1, 5), Fraction(3, 5))] * 3)
    assert shares(model, "c")[1] == Fraction(9, 10)


@pytest.mark.parametrize(("variables", "count"), [(60, 4052739537881), (100, 927372692193078999176)])
def test_counts_on_more_variables_than_letters_and_past_64_bits(variables, count):
    assert MarkovNetwork(chain([[1, 1], [1, 0]], variables)).partition() == count


def test_more_variables_than_an_array_has_axes():
    marginals = MarkovNetwork([Tensor([0.75, 0.25], ["x0"]), *chain(IDENTITY, 100)]).marginals()
    assert [marginal.values.tolist() for marginal in marginals.values()] == [[0.75, 0.25]] * 100


def test_a_result_larger_than_the_memory_limit_is_refused():
    tensors = [Tensor(np.ones((4, 4)), ["a", "b"]), Tensor(np.ones((4, 4)), ["b", "c"])]
    with tn.resources(memory=8 * 8), pytest.raises(LimitError, match="64 B of memory"):
        tn.contract(tensors, ["a", "c"])


def test_states_keep_their_order():
    size = tn.Variable("size", ["small", "medium", "large"])
    marginal = MarkovNetwork([Tensor([1, 2, 5], [size])]).marginals()["size"]
    assert marginal[{"size": "large"}] == Fraction(5, 8)
    assert marginal.variables[0].states == ("small", "medium", "large")


def test_samples_obey_a_hard_rule():
    model = MarkovNetwork([Tensor([[0, 1], [1, 1]], ["a", "b"]), Tensor([1, 2], ["a"])])
    assert model.partition() == 5
    assert (shares(model, "a")[1], shares(model, "b")[1]) == (Fraction(4, 5), Fraction(3, 5))
    a, b = model.sample(10_000, seed=0).values()
    assert (a | b).all()
    assert (a.mean(), b.mean()) == pytest.approx((4 / 5, 3 / 5), abs=0.025)


def test_a_cycle_is_contracted_exactly():
    assert (
        MarkovNetwork([Tensor([[2, 1], [1, 2]], list(pair)) for pair in ("ab", "bc", "ca")]).partition() == 28
    )


def test_a_misspelt_variable_gets_a_hint():
    with pytest.raises(UnknownNameError, match="did you mean 'X_2'"):
        MarkovNetwork([Tensor(IDENTITY, ["X_1", "X_2"])]).given({"X2": 0})


def test_a_variable_cannot_have_two_sizes():
    with pytest.raises(DimensionError, match="'a'"):
        MarkovNetwork([Tensor([1], ["a"]), Tensor([1, 2, 3], ["a"])])


def test_marginals_of_many_variables_that_one_step_sums():
    values, names = np.arange(72).reshape(2, 3, 2, 3, 2), list("abcde")
    marginals = MarkovNetwork([Tensor(values, names)] * 2).marginals()
    for axis, name in enumerate(names):
        masses = (values**2).sum(tuple({*range(5)} - {axis})).tolist()
        assert marginals[name].values.tolist() == [Fraction(mass, sum(masses)) for mass in masses]

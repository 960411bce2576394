from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.oracle import hybrid
from tnformal import strategies
from tnformal.errors import EntryError
from tnformal.hybrid import has_finite_weights
from tnformal.hybrid.fitting.family import Family
from tnformal.hybrid.fitting.finite_weights import locate_means, locate_on_cliques, locate_rows
from tnformal.hybrid.moment_matching import initial_network


@given(strategies.learning_problems(max_formulas=4), st.data())
def test_any_means_are_decided_as_by_the_oracle(problem, data):
    formulas, columns = problem
    means = list(hybrid.means(formulas, columns))
    moved = data.draw(st.integers(0, len(means) - 1))
    means[moved] = data.draw(st.just(means[moved]) | st.fractions(0, 1, max_denominator=6))
    assert has_finite_weights(formulas, means) == hybrid.is_matchable(formulas, means)


@given(strategies.learning_problems(max_formulas=4))
def test_rows_are_decided_as_by_the_oracle(problem):
    formulas, columns = problem
    means = hybrid.means(formulas, columns)
    rows = np.array([hybrid.values(formulas, row) for row in hybrid.rows(columns)], dtype=bool)
    family = Family(initial_network(formulas, means), uses=1)
    hard = list(family.start.hard)
    place, involved = locate_rows(
        family, [k for k in range(len(formulas)) if k not in hard], rows, np.zeros(len(means))
    )
    assert place == ("inside" if hybrid.is_matchable(formulas, means) else "boundary")
    blamed = [*involved, *hard]
    assert hybrid.is_matchable([formulas[k] for k in blamed], [means[k] for k in blamed]) == (
        place == "inside"
    )


def test_one_row_in_many_keeps_the_weights_finite():
    family = Family(initial_network(["a", "a and b"], [0.5, 0.5]), uses=1)
    rows = np.array([[0, 0], [1, 1]] * 5000 + [[1, 0]], dtype=bool)
    assert locate_rows(family, [0, 1], rows, np.zeros(2)).place == "inside"
    assert locate_rows(family, [0, 1], rows[:-1], np.zeros(2)) == ("boundary", [0, 1])


@pytest.mark.parametrize(
    ("formulas", "means", "expected"),
    [
        ([], [], True),
        (["a", "a and b"], [0.5, 0.5], False),
        (["a", "a and b"], [0.5, 0.5 - 1e-8], True),
        (["a", "a and b"], [0.5, 0.6], False),
        (["a", "not a"], [0.1 + 0.2, 0.7], True),
        (["a", "not a"], [0.3, 0.7 + 1e-8], False),
        (["a", "a"], [1, 0.5], False),
        (["a", "a"], [1, 0], False),
        (["a", "b", "a xor b"], [Fraction(2, 3)] * 3, False),
        (["a or b", "a", "b"], [1, 0.5, 0.5], False),
    ],
)
def test_faces_and_their_neighbourhood(formulas, means, expected):
    assert has_finite_weights(formulas, means) == expected


def test_a_face_that_few_states_lie_off():
    rare = " and ".join(f"x{k}" for k in range(60))
    assert not has_finite_weights([rare, f"{rare} and b"], [0.5, 0.5])
    assert has_finite_weights([rare, f"{rare} and b"], [0.5, 0.49])


def test_the_vertices_are_not_enumerated():
    assert has_finite_weights([f"x{k} xor x{k + 1}" for k in range(40)], [0.4] * 40)


def test_symbols_are_refused():
    with pytest.raises(EntryError, match="mu"):
        has_finite_weights("a", [sympy.Symbol("mu")])


@pytest.mark.parametrize(
    ("last", "expected"), [(0.45, ("inside", ())), (0.5, ("boundary", [2, 3])), (0.55, ("outside", [2, 3]))]
)
@pytest.mark.parametrize("weight", [-30, 0, 30])
def test_the_place_does_not_depend_on_the_first_vertices(last, expected, weight):
    formulas, means = ["c", "d", "a", "a and b"], [0.4, 0.6, 0.5, last]
    family = Family(initial_network(formulas, means), uses=1)
    place, involved = locate_means(family, range(4), np.array(means), np.full(4, weight))
    assert (place, involved) == expected


def test_formulas_with_a_constant_sum_are_not_blamed_for_a_face():
    formulas, means = ["c", "not c", "a", "a and b"], [0.25, 0.75, 0.5, 0.5]
    family = Family(initial_network(formulas, means), uses=1)
    assert locate_means(family, range(4), np.array(means), np.zeros(4)) == ("boundary", [2, 3])


@pytest.mark.parametrize(
    ("mean", "place"), [(0.5, "boundary"), (0.49, "inside"), (0.51, "outside"), (0.9, "outside")]
)
@pytest.mark.parametrize("weights", [(40, 40, 40), (-40, 40, -40)])
def test_the_ray_asks_for_vertices_until_it_knows(mean, place, weights):
    formulas, means = ["a", "b", "a xor b"], [0.2, 0.3, mean]
    family = Family(initial_network(formulas, means), uses=1)
    assert locate_means(family, range(3), np.array(means), np.array(weights)).place == place


@given(strategies.learning_problems(max_formulas=4), st.data())
def test_the_cliques_decide_as_the_oracle(problem, data):
    formulas, columns = problem
    means = list(hybrid.means(formulas, columns))
    family = Family(initial_network(formulas, means), uses=1)
    hard = list(family.start.hard)
    soft = [k for k in range(len(formulas)) if k not in hard]
    assume(soft)
    moved = data.draw(st.sampled_from(soft))
    seen = means[moved]
    means[moved] = data.draw(st.just(seen) | st.fractions(Fraction(1, 6), Fraction(5, 6), max_denominator=6))
    place, normal = locate_on_cliques(family, family.tables(soft, 10**6), soft, np.array(means, float)[soft])
    if hybrid.is_matchable(formulas, means):
        assert place == "inside"
    else:
        assert place == "boundary" or (place == "outside" and means[moved] != seen)
        blamed = [*np.array(soft)[np.abs(normal) > 1e-7], *hard]
        assert not hybrid.is_matchable([formulas[k] for k in blamed], [means[k] for k in blamed])


CHAIN = [f"x{k} -> x{k + 1}" for k in range(80)]


@pytest.mark.parametrize(
    ("formulas", "means", "expected"),
    [
        (["a", "a and b"], [0.5, 0.5 - 1e-8], ("inside", ())),
        (["a", "a and b"], [0.5, 0.5], ("boundary", [0, 1])),
        (["a", "a and b"], [0.5, 0.5 + 1e-8], ("outside", [0, 1])),
        (["a", "not a"], [0.1 + 0.2, 0.7 + 1e-11], ("inside", ())),
        (["a", "not a"], [0.3, 0.7 + 1e-8], ("outside", [0, 1])),
        (["c", "not c", "a", "a and b"], [0.25, 0.75, 0.5, 0.5], ("boundary", [2, 3])),
        (["x3 and not x4"], [0.25], ("inside", ())),
        (["x3 and x4"], [0.5], ("boundary", [0, 3, 4])),
        (["a or b", "a", "b"], [1, 0.5, 0.5], ("boundary", [1, 2])),
    ],
)
@pytest.mark.parametrize("newton", [True, False])
def test_a_face_among_many_formulas(formulas, means, expected, newton, monkeypatch):
    if not newton:
        monkeypatch.setattr("tnformal.hybrid.fitting.centring._STEPS", 0)
    monkeypatch.delattr(Family, "sample")  # no vertices are drawn
    formulas, means = [*formulas, *CHAIN], [*means, *[0.75] * len(CHAIN)]
    family = Family(initial_network(formulas, means), uses=1)
    soft = [k for k in range(len(means)) if k not in family.start.hard]
    assert locate_means(family, soft, np.array(means), np.zeros(len(means))) == expected


@pytest.mark.parametrize(("extra", "expected"), [([], ("boundary", [0, 1])), ([[1, 0]], ("inside", ()))])
def test_more_formulas_than_rows(extra, expected, monkeypatch):
    monkeypatch.delattr(Family, "sample")
    pairs = np.array([[0, 0], [1, 1]] * 30 + extra, dtype=bool)
    atoms = np.random.default_rng(0).random((len(pairs), len(CHAIN) + 1)) < 0.5
    rows = np.hstack([pairs, atoms[:, :-1] <= atoms[:, 1:]])
    family = Family(initial_network(["a", "a and b", *CHAIN], rows.mean(axis=0)), uses=1)
    assert locate_rows(family, range(rows.shape[1]), rows, np.zeros(rows.shape[1])) == expected

"""With the engine's thresholds lowered, small networks take every route, and the oracle judges them."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import Phase, given, note, settings
from hypothesis import strategies as st

import tnformal as tn
from tests.engine import routes
from tests.engine.routes import CHUNKS, FEW_TASKS, RESIDUES, SEARCH
from tests.oracle import core
from tests.probabilistic.test_queries import ROUNDING, exactly
from tnformal.engine.arithmetic.choosing import WIDE_GROWTH
from tnformal.errors import ZeroProbabilityError

SMALL = [1, 2, 3, 5, 7, 11, 0]
LARGE = [2**40, 2**40 + 1, 3**30, 1, 7, 0]
NEAR_TIES = [Fraction(2**62 + k, 3) for k in range(5)] + [0]
FLOATS = [1.0, 0.1, 0.7, 2.5, 31.0, 1e-3, 0.0]
SPARSE_FLOATS = [1.0, 0.7, 1e-13, 3e-13, 1e13, 0.0, 0.0]
EXTREME_FLOATS = [1.0, 0.3, 3e300, 1.7e308, 7e-300, 1e-200, 5e-324, 0.0]
DRAWS = 2000


class Trip(NamedTuple):
    """Entries and thresholds, the routes that they must lead to, and the memory in smallest slices."""

    entries: list
    thresholds: dict
    routes: list
    memory: int | None = None


TRIPS = {
    "search": Trip([*SMALL, *range(12, 17)], SEARCH, ["restarts", "annealing"]),
    "pruning": Trip([*SMALL, 0], SEARCH | routes.MIN_FILL, ["pruning", "maxima of int64"]),
    "pruning of floats": Trip(SPARSE_FLOATS, SEARCH, ["pruning", "maxima of logarithms"]),
    "pruning and slices": Trip(FLOATS, SEARCH | FEW_TASKS, ["pruning", "slices"], memory=2),
    "levels": Trip(SMALL, routes.LEVELS | routes.MIN_FILL, ["levels"]),
    "levels of large integers": Trip([*LARGE, 2**13 + 1, 3**8], routes.LEVELS, ["levels out of range"]),
    "levels of floats": Trip(FLOATS, routes.LEVELS | routes.MIN_FILL, ["levels", "marginals of levels"]),
    "levels and slices": Trip(
        FLOATS, routes.ROOMY_LEVELS | FEW_TASKS, ["marginals of levels", "slices"], memory=4
    ),
    "levels and finer slices": Trip(
        [*EXTREME_FLOATS[:3], 1e-200, *FLOATS],
        routes.ROOMY_LEVELS | routes.NO_ROOM_TO_WIDEN | FEW_TASKS,
        ["finer slices for wide floats"],
        memory=2 * WIDE_GROWTH,
    ),
    "low levels": Trip(SPARSE_FLOATS, routes.LOW_LEVELS, ["marginals of levels"]),
    "levels of extreme floats": Trip(EXTREME_FLOATS, routes.LEVELS, ["levels out of range"]),
    "levels near the range's end": Trip(
        [1e-100, 1e-45, 1e60, 1.0, 0.3], routes.LEVELS, ["marginals of levels", "levels out of range"]
    ),
    "chunks": Trip(SMALL, CHUNKS, ["chunks of maxima", "chunks of draws", "long inner products"]),
    "chunks of fractions": Trip(NEAR_TIES, CHUNKS, ["chunks of maxima", "maxima of objects"]),
    "residues": Trip(
        LARGE, RESIDUES | routes.ROUNDED_MAXIMUM, ["residues", "chunks of residues", "maxima of logarithms"]
    ),
    "residues in slices": Trip(
        [2**13 + 1, 3**8, 2, 0], RESIDUES | FEW_TASKS, ["residues", "slices"], memory=3
    ),
    "wide floats": Trip(
        EXTREME_FLOATS,
        CHUNKS | routes.SPLIT_LOGARITHMS,
        ["wide floats", "chunks of wide floats", "chunks of draws", "maxima of split logarithms"],
    ),
    "wide floats in slices": Trip(
        EXTREME_FLOATS,
        routes.NO_ROOM_TO_WIDEN | FEW_TASKS,
        ["wide floats", "finer slices for wide floats", "slices"],
        memory=2 * WIDE_GROWTH,
    ),
}


def loopy_tensors(random, entries):
    """A ring of four variables with a chord or two. Drawn entry by entry, most networks would be trivial."""
    dims = dict(zip("abcd", random.permutation([2, 3, 3, random.integers(1, 5)]), strict=True))
    chords = [random.permutation(list(dims))[: random.integers(1, 4)] for _ in range(random.integers(1, 3))]
    scopes = [random.permutation(list(scope)).tolist() for scope in ["ab", "bc", "cd", "da", *chords]]
    pool = np.array(entries, dtype=object)
    return [tn.Tensor(random.choice(pool, [dims[name] for name in scope]), scope) for scope in scopes]


def assert_close(computed, expected, tolerance):
    for value, truth in zip(np.ravel(computed).tolist(), np.ravel(expected).tolist(), strict=True):
        underflow = Fraction(2) ** -1070 if tolerance and truth else 0
        assert abs(exactly(value) - truth) <= tolerance * abs(truth) + underflow


def assert_answers(model, weights, seed, trip):
    """Judge each query by `weights`, the oracle's table on a, b, c and d."""
    tolerance = ROUNDING if isinstance(trip.entries[0], float) else 0
    mass = weights.sum()
    assert abs(exactly(model.partition()) - mass) <= tolerance * mass
    if not mass:
        for query in model.marginals, model.most_probable, lambda: model.sample(1):
            with pytest.raises(ZeroProbabilityError):
                query()
        return
    marginals = model.marginals()
    for axis, name in enumerate("abcd"):
        others = tuple({0, 1, 2, 3} - {axis})
        assert_close(marginals[name].values, weights.sum(others) / mass, tolerance)

    best = model.most_probable()
    rounded = tolerance or routes.ROUNDED_MAXIMUM.items() <= trip.thresholds.items()
    assert weights[tuple(map(best.get, "abcd"))] >= weights.max() * (1 - 10 * ROUNDING * bool(rounded))

    plan = model.plan("map", use_zeros=True) if trip.memory else None
    with tn.resources(memory="1MB"):  # room for the draws; the plan keeps its slices
        drawn = model.sample(DRAWS, seed, plan=plan)
    counts = np.zeros(weights.shape)
    np.add.at(counts, tuple(map(drawn.get, "abcd")), 1)
    assert not counts[weights == 0].any()
    means = DRAWS * (weights / mass).astype(float)
    # Bernstein's inequality: a right sampler fails this at a state with a chance below 2 exp(-24).
    assert (abs(counts - means) <= 16 + np.sqrt(48 * means)).all()


def assert_each_is_taken(expected, thresholds, check):
    """Run `check` on random generators. A tenth of its cases at least must take each expected route."""
    seen = Counter()

    # There are many trips, and a smaller seed is no simpler case.
    @settings(max_examples=settings().max_examples * 3 // 10, phases=[Phase.generate])
    @given(st.integers(0, 2**32))
    def run(seed):
        taken.clear()
        check(np.random.default_rng(seed))
        seen.update(["cases", *taken])

    with routes.lowered(thresholds) as taken:
        run()
    if rare := [route for route in expected if seen[route] < seen["cases"] / 10]:
        pytest.fail(f"too few cases take {rare}: {seen}")


@pytest.mark.parametrize("name", TRIPS)
def test_each_route_gives_the_oracles_answers(name):
    trip = TRIPS[name]

    def check(random):
        tensors = loopy_tensors(random, trip.entries)
        note(tensors)
        model = tn.MarkovNetwork(tensors)
        table = core.contract([tensor.map(Fraction) for tensor in tensors], "abcd")
        weights = np.array([*map(Fraction, table.values())]).reshape(
            [model.variables[v].dimension for v in "abcd"]
        )
        if random.integers(4) == 0:
            model, weights[:-1] = model.given({"a": len(weights) - 1}), Fraction(0)
        smallest_slice = 8 * (3 * len(tensors) + 20)
        with tn.resources(memory=trip.memory and trip.memory * smallest_slice):
            assert_answers(model, weights, int(random.integers(2**32)), trip)

    assert_each_is_taken(trip.routes, trip.thresholds, check)


@pytest.mark.parametrize("kind", ["integers", "floats"])
def test_sums_that_cancel(kind):
    """Two large rows are subtracted. Integers keep the difference; floats err by their terms' rounding."""
    is_exact = kind == "integers"
    large = 2**130 if is_exact else 2.0**1000

    def check(random):
        tensors = loopy_tensors(
            random, [*LARGE, -3, -(5**20)] if is_exact else [*EXTREME_FLOATS, -1.0, -2e200]
        )
        small = random.integers(2**60, size=(2, tensors[0].values.shape[0])).astype(object)
        offsets = small if is_exact else small * (large / 2**100)
        tensors += [tn.Tensor(large + offsets, ["sign", tensors[0].names[0]]), tn.Tensor([1, -1], ["sign"])]
        keep = random.permutation(list("abcd"))[: random.integers(3)].tolist()
        note((tensors, keep))
        exact = [tensor.map(Fraction) for tensor in tensors]
        truth = core.contract(exact, keep)
        scale = {} if is_exact else core.contract([tensor.map(abs) for tensor in exact], keep)
        for state, value in core.entries(tn.contract(tensors, keep)).items():
            assert abs(exactly(value) - truth[state]) <= ROUNDING * scale.get(state, 0)

    if is_exact:
        assert_each_is_taken(["residues", "annealing"], RESIDUES | SEARCH | routes.NO_EARLY_SUMS, check)
    else:
        assert_each_is_taken(["wide floats"], CHUNKS, check)


def test_every_known_route_has_a_trip():
    assert {route for trip in TRIPS.values() for route in trip.routes} == set(routes.SIGNS)

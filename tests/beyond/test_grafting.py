import math
from collections import namedtuple
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import hybrid
from tnformal.beyond.grafting import graft
from tnformal.hybrid import Rules
from tnformal.learning.search.data import Data
from tnformal.learning.search.inputs import read
from tnformal.learning.search.rounds import Search, first_strength

ATOMS = "abcd"
ROWS = st.tuples(*[st.sampled_from([0, 1, 0, 1, None])] * len(ATOMS))
Model = namedtuple("Model", ["weights", "value"])


def penalized_likelihood(weights, counts):
    """By enumeration. A literal is twice the position of its atom, plus its value."""
    texts = [" and ".join(f"{'' if k % 2 else 'not '}{ATOMS[k // 2]}" for k in c) for c in weights]
    joint = hybrid.distribution(tn.HybridLogicNetwork(texts, weights=weights.values(), atoms=list(ATOMS)))

    def chance(row):
        return sum(
            p for state, p in joint.items() if all(x in (None, y) for x, y in zip(row, state, strict=True))
        )

    strength = math.sqrt(sum(counts.values())) / 32
    penalty = sum((strength if c[1:] else 0.5) * (math.hypot(w, 0.3) - 0.3) for c, w in weights.items())
    return (sum(n * math.log(chance(row)) for row, n in counts.items()) - penalty) / sum(counts.values())


@pytest.mark.paper("grafting")
@pytest.mark.filterwarnings("ignore:.*missing value")
@settings(max_examples=25)
@given(st.dictionaries(ROWS, st.integers(1, 200), max_size=8), st.integers(1, 5), st.integers(1, 3))
def test_a_round_never_lowers_the_penalized_likelihood(counts, most, width):
    counts = {(0, 0, 0, 0): 30, (1, 1, 1, 1): 20} | counts
    reading = read(
        dict(zip(ATOMS, zip(*counts, strict=True), strict=True)), Rules(), (), [*counts.values()], None
    )
    data = Data(reading.setting.base, reading.states, reading.table.counts)
    search = Search(reading.setting, data, most, width, first_strength(data), np.random.default_rng(0))
    points = [start := search.start(), *search.rounds(start)]
    values = [penalized_likelihood(point.weights, counts) for point in points]
    assert [point.value for point in points] == pytest.approx(values, abs=1e-10)
    assert all(later >= earlier - 1e-12 for earlier, later in pairwise(values))
    assert all(len(point.weights) <= len(ATOMS) + most for point in points)


@pytest.mark.paper("grafting")
@given(
    st.dictionaries(st.integers(0, 5), st.integers(-3, 3), max_size=3),
    st.lists(st.integers(0, 5)),
    st.dictionaries(st.integers(0, 5), st.integers(-9, 9)),
    st.integers(3, 6),
)
def test_that_holds_whatever_is_chosen_and_pruned(weights, chosen, left, most):
    def model(weights):
        return Model(weights, -sum((weights.get(k, 0) - k) ** 2 for k in range(6)))

    def ascend(weights):
        return model({k: (weight + k) / 2 for k, weight in weights.items()})

    start = model(weights)
    result = graft(
        start, chosen, ascend, lambda grown: {k: left[k] for k in grown.weights if k in left}, most
    )
    assert result.value >= start.value
    assert len(result.weights) <= most


@pytest.mark.paper("grafting")
@pytest.mark.parametrize(
    ("pruned_value", "most", "kept"), [(0, 2, "new"), (-1, 2, "old new"), (-1, 1, "old")], ids=str
)
def test_a_round_prefers_the_pruned_model_and_then_the_grown_one(pruned_value, most, kept):
    def ascend(weights):
        return Model(weights, 1 if len(weights) == 2 else pruned_value)

    result = graft(Model({"old": 1}, 0), ["new"], ascend, lambda grown: {"new": 1}, most)
    assert list(result.weights) == kept.split()

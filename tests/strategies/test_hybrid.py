from collections import Counter

import pytest
from hypothesis import given
from hypothesis.errors import InvalidArgument

from tests.oracle import hybrid
from tnformal import strategies


def shares(strategy, kinds_of):
    """The share of the drawn cases that have each kind."""
    seen = []

    @given(strategy)
    def collect(case):
        seen.append(kinds_of(case))

    collect()
    return Counter({kind: sum(kinds[kind] for kinds in seen) / len(seen) for kind in seen[0]})


def test_networks_have_a_distribution_and_every_kind_of_formula():
    def kinds_of(model):
        assert any(hybrid.mass(model, state) for state in hybrid.states(model.atoms))
        return {
            "no hard formula": not model.hard,
            "no soft formula": len(model.hard) == len(model.formulas),
            "both": 0 < len(model.hard) < len(model.formulas),
            "hard and true": 1 in model.hard.values(),
            "hard and false": 0 in model.hard.values(),
        }

    found = shares(strategies.hybrid_logic_networks(), kinds_of)
    assert min(found.values()) >= 0.03, found


def test_learning_problems_often_have_finite_weights_and_often_none():
    def kinds_of(problem):
        means = hybrid.means(*problem)
        soft, matchable = sum(0 < mean < 1 for mean in means), hybrid.is_matchable(problem[0], means)
        return {
            "several finite weights": matchable and soft > 1,
            "no finite weights": not matchable,
            "hard and soft": 0 < soft < len(means),
        }

    found = shares(strategies.learning_problems(), kinds_of)
    assert min(found.values()) >= 0.1, found


@pytest.mark.parametrize(
    "strategy", [strategies.hybrid_logic_networks(max_formulas=0), strategies.datasets(min_rows=0)]
)
def test_bad_bounds_are_refused(strategy):
    with pytest.raises(InvalidArgument):
        shares(strategy, dict)

from itertools import combinations

import numpy as np
import pytest

import tnformal as tn
from tnformal.logical.solver.arcs import Support, compile_graph
from tnformal.logical.solver.search import MIN_STEPS, Search, UndecidedError, step_limit


def clique(size, colours):
    different = Support(~np.eye(colours, dtype=bool))
    return Search(
        compile_graph([colours] * size, [(different, pair) for pair in combinations(range(size), 2)])
    )


def test_the_steps_follow_the_cost_limit():
    for cost, steps in (1, MIN_STEPS), (1e12, 2e8):
        with tn.resources(max_cost=cost):
            assert step_limit() == steps


def test_a_search_starts_from_all_states_and_leaves_them():
    search = clique(3, 3)
    assert search.domains == [0b111] * 3 + [1]
    assert search.start()
    assert sorted(search.find(100)) == [0, 1, 2]
    assert (search.domains, search.trail) == ([0b111] * 3 + [1], [])


def test_a_search_that_runs_out_of_steps_can_be_repeated_with_more():
    search = clique(5, 4)
    search.start()
    with pytest.raises(UndecidedError):
        search.find(20)
    assert search.domains == [0b1111] * 5 + [1]
    assert search.find(10_000) is None
    assert search.premises == set(range(10))

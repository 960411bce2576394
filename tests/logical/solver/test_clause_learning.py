import os
import signal
import subprocess
import sys
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from pysat.solvers import Cadical195

import tnformal as tn
from tnformal.logical.solver import clause_learning
from tnformal.logical.solver.arcs import Support
from tnformal.logical.solver.clause_learning import Learner
from tnformal.logical.solver.search import UndecidedError


def pigeons(holes):
    apart = Support(~np.eye(holes, dtype=bool))
    members = [[(apart, pair)] for pair in combinations(range(holes + 1), 2)]
    return Learner([holes] * (holes + 1), members), range(len(members))


@given(st.data(), st.lists(st.integers(1, 3), min_size=1, max_size=6))
def test_models_and_conflicts_of_any_tables(data, dims):
    scopes = st.lists(st.sampled_from(range(len(dims))), unique=True).map(tuple)
    factors = [
        (Support(data.draw(arrays(np.int8, [dims[v] for v in scope], elements=st.integers(0, 2))) > 0), scope)
        for scope in data.draw(st.lists(scopes, min_size=1, max_size=5))
    ]
    members = data.draw(st.lists(st.lists(st.sampled_from(factors), max_size=2), min_size=1, max_size=5))

    def holds(chosen, state):
        return all(
            table.support[tuple(state[v] for v in scope)] for k in chosen for table, scope in members[k]
        )

    learner = Learner(dims, members)
    for chosen in data.draw(st.lists(st.sets(st.sampled_from(range(len(members)))), min_size=1, max_size=3)):
        model, conflict = learner.decide(chosen, 10_000)
        if model is None:
            assert set(conflict) <= chosen
            assert not any(holds(conflict, state) for state in product(*map(range, dims)))
        else:
            assert holds(chosen, model)


def test_a_preferred_model_is_found():
    learner, members = pigeons(4)
    learner.prefer([3, 3, 0, 2, 1])
    assert learner.decide(members[1:], 1000).model == [3, 3, 0, 2, 1]


def test_effort_is_counted_so_results_repeat():
    (one, members), (other, _) = pigeons(6), pigeons(6)
    with pytest.raises(UndecidedError, match="neither a solution nor a contradiction"):
        one.decide(members, 200)
    with pytest.raises(UndecidedError):
        other.decide(members, 200)
    assert one.decide(members[1:], 10**6) == other.decide(members[1:], 10**6)
    assert one.decide(members, 10**6) == (None, set(members))


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_ctrl_c_is_a_keyboard_interrupt_and_leaves_the_solver_whole(monkeypatch):
    solve, (learner, members) = Cadical195.solve_limited, pigeons(11)

    def interrupted(*arguments):
        os.kill(os.getpid(), signal.SIGINT)
        return solve(*arguments)

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with monkeypatch.context() as patch:
            patch.setattr(Cadical195, "solve_limited", interrupted)
            with pytest.raises(KeyboardInterrupt):
                learner.decide(members, 20_000)
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert learner.decide(members[:5], 10**6).model is not None


def test_a_long_search_reports_so_that_a_deadline_can_end_it(monkeypatch):
    def stop(share):
        raise TimeoutError

    monkeypatch.setattr(clause_learning, "_CONFLICTS_AT_ONCE", 10)
    learner, members = pigeons(7)
    with tn.resources(progress=stop), pytest.raises(TimeoutError):
        learner.decide(members, 10**9)
    assert 0 < learner.steps_spent() < 1000


def test_an_easy_question_does_not_load_the_solver():
    program = "import sys, tnformal; assert tnformal.entails(['a or b', 'not a'], 'b'); print(*sys.modules)"
    assert "pysat" not in subprocess.check_output([sys.executable, "-c", program], text=True).split()

import math
import threading
import time
from fractions import Fraction
from itertools import combinations, count

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tnformal as tn
from tests.engine.test_limits import clique
from tests.oracle import core
from tnformal import engine, strategies
from tnformal.errors import InputError, TnformalWarning, ZeroProbabilityError
from tnformal.logical.solver.search import UndecidedError
from tnformal.queries.best import polytope, search, weights

EXACT = st.sampled_from([1, 2, 3, 0, Fraction(1, 3), 10**400])
FLOATS = st.sampled_from([1.0, 2.5, 0.3, 0.0, 1e-200, 1e200])


@pytest.fixture(autouse=True, scope="module")
def little_effort():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "_SECOND", 100_000)
        yield


def weight_of(model, state):
    return model.given(state).log_partition()


def colouring(size, colours):
    different = 1 - np.eye(colours, dtype=int)
    return tn.MarkovNetwork([tn.Tensor(different, pair) for pair in combinations(map(str, range(size)), 2)])


@settings(max_examples=settings.default.max_examples // 2)
@given(
    strategies.networks(entries=EXACT) | strategies.networks(entries=FLOATS),
    st.sampled_from([1, 10, 1e11]),
    st.data(),
)
def test_the_best_weight_is_found_and_proved_at_any_cost_limit(network, max_cost, data):
    model = tn.MarkovNetwork(network)
    for name in list(model.variables)[: data.draw(st.integers(0, 1))]:
        model = model.given({name: data.draw(st.sampled_from(model.variables[name].states))})
    exact = [tensor.map(Fraction) for tensor in network.tensors]
    table = core.contract([*exact, *model.evidence], list(model.variables))
    with tn.resources(max_cost=max_cost):
        if not any(table.values()):
            with pytest.raises(ZeroProbabilityError):
                tn.best_state(model)
            return
        found = tn.best_state(model)
    top = Fraction(max(table.values()))
    best = math.log(top.numerator) - math.log(top.denominator)
    assert found.optimal
    assert table[tuple(found.state.values())] * 10**6 >= top * (10**6 - 1)
    assert [found.log_weight, found.log_weight_upper] == pytest.approx([best, best], abs=1e-6, rel=0)


@pytest.mark.parametrize("zeros", [False, True])
def test_a_frustrated_model_is_proved_by_the_integer_program(zeros, monkeypatch):
    model = clique(7, 3, lambda uniform: uniform * (uniform > 0.2 * zeros))
    best = weight_of(model, model.most_probable())
    with tn.resources(max_cost=30):
        found = tn.best_state(model)
        monkeypatch.setattr(search, "_INTEGER_TIES", 0)
        open_ended, again = tn.best_state(model), tn.best_state(model)
    assert found.optimal
    assert weight_of(model, found.state) == pytest.approx(best)
    assert open_ended == again
    assert not open_ended.optimal
    assert weight_of(model, open_ended.state) == pytest.approx(open_ended.log_weight)
    assert open_ended.log_weight - 1e-9 <= best < open_ended.log_weight_upper


def test_a_table_too_large_to_tie_still_counts_in_the_bound(monkeypatch):
    monkeypatch.setattr(polytope, "_MAX_TIES", 0)
    model = tn.MarkovNetwork([tn.Tensor([[9, 1], [1, 2]], ["a", "b"]), tn.Tensor([1, 100], ["a"])])
    with tn.resources(max_cost=1):
        found = tn.best_state(model)
    assert (found.optimal, math.exp(found.log_weight_upper)) == (False, pytest.approx(900))


def test_hard_constraints_too_wide_to_contract(monkeypatch):
    with tn.resources(max_cost=10):
        assert len(set(tn.best_state(colouring(6, 6)).state.values())) == 6
        with pytest.raises(ZeroProbabilityError):
            tn.best_state(colouring(5, 4))

        def give_up(*_):
            raise UndecidedError

        monkeypatch.setattr(weights.Weights, "possible_near", give_up)
        found = tn.best_state(colouring(4, 3))
    assert (found.state, found.log_weight, found.optimal) == (None, -math.inf, False)


def test_rules_are_a_model_and_name_their_conflict():
    assert tn.best_state(tn.parse_rules("a xor b\n1: b")).state == {"a": 0, "b": 1}
    with pytest.raises(ZeroProbabilityError, match="line 2"):
        tn.best_state(tn.parse_rules("a\nnot a"))


def test_only_a_deadline_reads_the_clock(monkeypatch):
    ticks, model = count(), clique(7, 3)
    monkeypatch.setattr(time, "monotonic", lambda: next(ticks))
    with tn.resources(max_cost=30):
        patient = tn.best_state(model)
        assert next(ticks) == 0
        hasty = tn.best_state(model, seconds=0.5)
    assert hasty.log_weight == pytest.approx(weight_of(model, hasty.state))
    assert hasty.log_weight <= patient.log_weight <= patient.log_weight_upper < hasty.log_weight_upper


def test_the_deadline_does_not_wait_for_planning(monkeypatch):
    release, finished, model = threading.Event(), [], clique(7, 3)
    monkeypatch.setattr(engine, "rough_cost", lambda problem: finished.append(release.wait(60)))
    found = tn.best_state(model, seconds=0.05)
    assert not finished
    release.set()
    assert weight_of(model, found.state) == pytest.approx(found.log_weight)


@pytest.mark.parametrize("seconds", [math.inf, 10**400], ids=["inf", "huge"])
def test_endless_seconds_end_with_the_proof(seconds):
    assert tn.best_state(clique(2, 2), seconds=seconds).optimal


def test_ctrl_c_during_the_first_contraction_still_gives_a_state(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    model = clique(7, 3)
    best = weight_of(model, model.most_probable())
    monkeypatch.setattr(engine, "most_probable", interrupt)
    with pytest.warns(TnformalWarning, match="interrupted"):
        found = tn.best_state(model)
    assert -math.inf < found.log_weight <= best + 1e-9 < found.log_weight_upper < math.inf


def test_ctrl_c_gives_the_best_so_far(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    model = clique(7, 3)
    monkeypatch.setattr(search.Search, "_linear", interrupt)
    with tn.resources(max_cost=30), pytest.warns(TnformalWarning, match="interrupted"):
        found = tn.best_state(model)
    assert weight_of(model, found.state) == pytest.approx(found.log_weight)
    assert weight_of(model, model.most_probable()) < found.log_weight_upper < math.inf


@pytest.mark.parametrize("seconds", [0, -1, math.nan, "5", True])
def test_seconds_are_a_positive_number(seconds):
    with pytest.raises(InputError, match="positive number"):
        tn.best_state(clique(2, 2), seconds=seconds)

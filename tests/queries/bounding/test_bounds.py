import math
import threading
import time
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import bounds as oracle
from tests.queries.bounding.models import clique, tangles
from tnformal import engine
from tnformal.errors import EntryError, InputError, LimitError, UnknownNameError, ZeroProbabilityError
from tnformal.logical.solver.clause_learning import Learner
from tnformal.logical.solver.search import UndecidedError
from tnformal.queries.bounding import rounds, witness


def within(model, *formulas, given=None, **limits):
    with tn.resources(**limits):
        return tn.bounds(model, *formulas, given=given)


def refuse(*arguments):
    raise LimitError("too costly")


@settings(max_examples=50)
@given(tangles())
def test_the_sum_lies_between_bounds_that_effort_only_tightens(network):
    truth, model = oracle.log(oracle.mass(network)), tn.MarkovNetwork(network)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(engine, "contract", refuse)  # so that the later rounds run too
        found = [within(model, max_cost=cost) for cost in (1, 120, 1e4)]
    for bounds in found:
        assert bounds.lower <= truth <= bounds.upper < math.inf
        assert (bounds.lower > -math.inf) == (truth > -math.inf) == (bounds.upper > -math.inf)
    assert all(a.lower <= b.lower and b.upper <= a.upper for a, b in pairwise(found))
    exact = tn.bounds(model)
    assert exact.lower == exact.upper == pytest.approx(truth, abs=1e-11)


@settings(max_examples=40)
@given(tangles(), st.sampled_from([1, 60, 1e9]))
def test_a_probability_lies_between_its_bounds(network, cost):
    model, formula, evidence = tn.MarkovNetwork(network), "X0=0 xor X1=0", [{"X2": 0}, "X3=0 or X4=0"]

    def agrees(state):
        return state["X2"] == 0 and 0 in (state["X3"], state["X4"])

    if not (total := oracle.mass(network, agrees)):
        with pytest.raises(ZeroProbabilityError):
            within(model, formula, given=evidence, max_cost=cost)
        return
    truth = oracle.mass(network, lambda s: agrees(s) and (s["X0"] == 0) != (s["X1"] == 0)) / total
    found = within(model, formula, given=evidence, max_cost=cost)
    ((lower, upper),) = found.probabilities
    slack = Fraction(1, 10**11) if lower == upper else 0  # an exact result is rounded like any float
    assert 0 <= Fraction(lower) <= truth + slack
    assert truth - slack <= Fraction(upper) <= 1
    assert found.lower - 1e-11 <= oracle.log(total) <= found.upper + 1e-11
    assert lower == upper or cost < 1e9


@pytest.mark.parametrize("limit", ["max_cost", "memory"])
def test_each_limit_bites_and_a_higher_one_tightens(limit):
    model = clique(16)
    truth, found = model.log_partition(), [within(model, **{limit: size}) for size in (100, 40_000)]
    assert found[0].lower < found[1].lower <= truth <= found[1].upper < found[0].upper


def pigeons(count, holes):
    differ = 1 - np.eye(holes, dtype=int)
    return tn.MarkovNetwork([tn.Tensor(differ, [f"p{a}", f"p{b}"]) for a, b in combinations(range(count), 2)])


def test_zeros_that_only_a_search_sees_through():
    found = within(pigeons(6, 6), max_cost=1)
    assert -1e-6 < found.lower <= math.log(720) <= found.upper
    assert within(pigeons(5, 4), max_cost=1).upper == -math.inf


def test_a_search_that_gives_up_leaves_the_upper_bound(monkeypatch):
    monkeypatch.setattr(witness, "step_limit", lambda: 0)
    found = within(pigeons(5, 4), max_cost=1000)
    assert found.lower == -math.inf < found.upper


def test_a_long_search_holds_up_no_upper_bound_and_costs_no_lower_one(monkeypatch):
    model, decide = pigeons(7, 7), Learner.decide
    quick, uppers, from_above = within(model, max_cost=10_000), [], rounds.Enclosure._from_above

    def record(enclosure, *arguments):
        uppers.append(from_above(enclosure, *arguments))
        return uppers[-1]

    def give_up_until_round_two(*arguments):
        if len(uppers) < 2:
            raise UndecidedError
        return decide(*arguments)

    monkeypatch.setattr(rounds.Enclosure, "_from_above", record)
    monkeypatch.setattr(Learner, "decide", give_up_until_round_two)
    assert within(model, max_cost=10_000) == quick


@pytest.mark.parametrize("evidence", [{}, {"x8": 1}, {"x11": 0}, {"x9": [1, 3]}])
def test_rounded_rows_of_barren_tables_hardly_loosen_the_bounds(evidence):
    random, names = np.random.default_rng(0), [f"x{k}" for k in range(12)]
    scopes = [[*random.permutation(names[:k])[:4].tolist(), name] for k, name in enumerate(names)]
    tables = [random.uniform(0, 1, [2] * len(scope)) for scope in scopes]
    tables = [table / table.sum(-1, keepdims=True) + random.uniform(0, 1e-4, table.shape) for table in tables]
    model = tn.MarkovNetwork(map(tn.Tensor, tables, scopes)).given(evidence)
    truth = oracle.log(oracle.mass(tn.TensorNetwork([*model.network.tensors, *model.evidence])))
    found = within(model, max_cost=1)
    assert found.lower < truth < found.upper
    assert evidence or found.upper - found.lower < 12 * 2e-4
    assert (exact := tn.bounds(model)).lower == exact.upper


def test_tables_that_cannot_matter_do_not_loosen_the_bounds():
    child = np.array([[[0.5, 0.5], [0.25, 0.75]], [[0.125, 0.875], [1, 0]]])
    tables = [tn.Tensor(child, [f"s{a}", f"s{b}", f"c{a}_{b}"]) for a, b in combinations(range(8), 2)]
    alone = within(clique(8), max_cost=1)
    found = within(tn.MarkovNetwork([*clique(8).network.tensors, *tables]), max_cost=1)
    assert found.lower == pytest.approx(alone.lower)


def test_any_kind_of_model_with_evidence():
    rules = tn.parse_rules("a xor b\n1.5: c -> a\n0.5: b or c")
    truth = rules.model().markov_network.given({"c": [1, 3]}).log_partition()
    for model in rules, rules.model(), rules.model().markov_network:
        found = within(model, "a", given={"c": [1, 3]}, max_cost=1)
        assert found.lower < truth < found.upper
        assert (
            found.probabilities[0][0] < tn.probability(model, "a", {"c": [1, 3]}) < found.probabilities[0][1]
        )


def test_a_threshold_that_the_model_lacks_gets_its_extremes():
    rules = tn.parse_rules("# format: 2\n1: x > 5\n1: x > 9")
    extremes = tn.probability(rules, "x > 9"), tn.probability(rules, "x > 5")
    assert tn.bounds(rules, "x > 6").probabilities[0] == pytest.approx(extremes)


def test_models_without_variables_or_tables():
    assert within(tn.MarkovNetwork([tn.Tensor(3)]), memory=1).upper == pytest.approx(math.log(3))
    found = within(tn.MarkovNetwork([], [tn.Variable("a", 5)]), max_cost=1)
    assert (found.lower, found.upper) == pytest.approx((math.log(5), math.log(5)))


def test_no_clock_is_read_without_seconds(monkeypatch):
    monkeypatch.setattr("tnformal.queries.bounding.clock.time", None)
    assert within(clique(12), max_cost=1000) == within(clique(12), max_cost=1000)


@pytest.fixture
def ticks(monkeypatch):
    """A clock that gains a second at each look."""
    looks = iter(range(10**9))
    monkeypatch.setattr(time, "monotonic", lambda: next(looks))
    monkeypatch.setattr(rounds, "punctually", lambda work: work())


def test_more_seconds_tighten(ticks):
    model = clique(16)
    truth = model.log_partition()
    with tn.resources(max_cost=10_000):
        none, few, many = (tn.bounds(model, seconds=seconds) for seconds in (1, 1000, math.inf))
    assert none.lower < few.lower <= many.lower < truth < many.upper < few.upper < none.upper < math.inf


def test_no_time_at_all_leaves_the_crude_bounds_and_begins_no_formula(ticks, monkeypatch):
    model, started, log_model = clique(5), [], rounds.log_model
    monkeypatch.setattr(rounds, "log_model", lambda problem: started.append(problem) or log_model(problem))
    found = tn.bounds(model, "s0", "s1", seconds=0.5)
    assert -math.inf < found.lower < oracle.log(oracle.mass(model.network)) < found.upper < math.inf
    assert (found.probabilities, len(started)) == (((0, 1), (0, 1)), 1)


def test_the_deadline_does_not_wait_for_a_contraction(monkeypatch):
    release, finished = threading.Event(), []
    monkeypatch.setattr(engine, "contract", lambda problem: finished.append(release.wait(60)))
    found = tn.bounds(clique(4), seconds=0.05)
    assert not finished
    release.set()
    assert found.upper >= oracle.log(oracle.mass(clique(4).network))


def test_ctrl_c_returns_the_best_so_far():
    model, reports = clique(16), iter(range(1000))

    def interrupt(share):
        if next(reports, None) is None:
            raise KeyboardInterrupt

    with pytest.warns(tn.TnformalWarning, match="best so far"):
        cut = within(model, max_cost=10_000, progress=interrupt)
    whole = within(model, max_cost=10_000)
    assert -math.inf < cut.lower <= whole.lower < whole.upper < cut.upper


@pytest.mark.parametrize("seconds", [0, -1, math.nan, "3", True])
def test_seconds_must_be_positive(seconds):
    with pytest.raises(InputError, match="positive number"):
        tn.bounds(clique(2), seconds=seconds)


def test_other_bad_input():
    with pytest.raises(EntryError, match="give its symbols values"):
        tn.bounds(tn.MarkovNetwork([tn.Tensor([sympy.Symbol("x"), 1], ["a"])]))
    with pytest.raises(UnknownNameError):
        tn.bounds(clique(2), "s7")
    with pytest.raises(InputError, match="`load` reads a file"):
        tn.bounds("grid.uai")

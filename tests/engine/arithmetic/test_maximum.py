"""The most probable state where rounding or memory could change it."""

import itertools
from fractions import Fraction

import pytest
import sympy
from hypothesis import example, given
from hypothesis import strategies as st

import tnformal as tn
from tests.engine.test_limits import BOOKKEEPING, clique, traced_peak
from tnformal.engine import exp
from tnformal.engine.arithmetic import choosing
from tnformal.errors import TnformalWarning, ZeroProbabilityError

RULES = {
    "a or b": lambda a, b: a or b,
    "a": lambda a, b: a,
    "b": lambda a, b: b,
    "not a": lambda a, b: not a,
    "a xor b": lambda a, b: a != b,
}


@given(st.lists(st.sampled_from([0.0, 1e9, -1e9, 1e-8, -1e-8, 0.5]), min_size=5, max_size=5))
@example([1e9, 1e-8, 1e-8, 0.0, 0.0])
@example([0.0, 1e9, 1e-8, 1e9, 0.0])
def test_huge_weights_do_not_swallow_small_ones(weights):
    def score(a, b):
        return sum(Fraction(w) for w, holds in zip(weights, RULES.values(), strict=True) if holds(a, b))

    best = tn.HybridLogicNetwork(list(RULES), weights=weights).markov_network.most_probable()
    assert score(**best) == max(itertools.starmap(score, itertools.product([0, 1], repeat=2)))


def test_huge_weights_across_slices_and_evidence():
    model = clique(7, 3)
    huge = tn.MarkovNetwork([*model.network.tensors, *(tn.Tensor([exp(1e11)] * 3, [name]) for name in "012")])
    with tn.resources(memory=model.plan("map").peak_memory // 3):
        assert huge.given({"0": 1}).most_probable() == model.given({"0": 1}).most_probable()


def test_huge_weights_without_a_possible_state():
    with pytest.raises(ZeroProbabilityError):
        tn.MarkovNetwork([tn.Tensor([exp(1e9), 0], ["a"]), tn.Tensor([0, 1], ["a"])]).most_probable()


def near_ties(size, base):
    """All ones is best, by a share that no float can see."""
    pairs = itertools.combinations(map(str, range(size)), 2)
    return tn.MarkovNetwork([tn.Tensor([[base, base], [base, base + 1]], pair) for pair in pairs])


@pytest.mark.parametrize(("size", "base"), [(14, 2**60), (11, Fraction(2**62, 3))])
def test_exact_weights_stay_exact_and_within_the_memory_limit(size, base, monkeypatch):
    model, found = near_ties(size, base), []
    plan = model.plan("map")
    monkeypatch.setattr(choosing, "_MAX_EXACT_COST", 4 * plan.cost)
    with tn.resources(memory=2 * plan.peak_memory):
        peak = traced_peak(lambda: found.extend(model.most_probable(plan=plan).values()))
    assert found == [1] * size
    assert peak <= 2 * plan.peak_memory + BOOKKEEPING


def test_the_work_that_slices_repeat_does_not_cost_exactness(monkeypatch):
    model = near_ties(10, 2**60)
    whole = model.plan("map")
    monkeypatch.setattr(choosing, "_MAX_EXACT_COST", 10 * whole.cost)
    with tn.resources(memory=whole.peak_memory * 3 // 4):
        assert model.plan("map").cost > 10 * whole.cost
        assert set(model.most_probable().values()) == {1}


def test_small_integer_products_are_exact_at_any_cost(monkeypatch):
    monkeypatch.setattr(choosing, "_MAX_EXACT_COST", 0)
    assert tn.MarkovNetwork([tn.Tensor([2**60, 2**60 + 1], ["a"])]).most_probable() == {"a": 1}


def test_entries_that_fit_in_no_slice_come_with_a_warning(monkeypatch):
    model = tn.MarkovNetwork([tn.Tensor([2**9000, 2**9001], ["a"]), tn.Tensor([3, 2], ["a"])])
    with tn.resources(memory=200):
        assert model.most_probable() == {"a": 1}  # within the buffers, so exact and quiet
    monkeypatch.setattr(choosing, "_BUFFER_BYTES", 0)
    with tn.resources(memory=200), pytest.warns(TnformalWarning, match="rounded logarithms"):
        assert model.most_probable() == {"a": 1}
    with tn.resources(memory=200), pytest.warns(TnformalWarning, match="more memory than the limit"):
        assert tn.contract([tn.Tensor([sympy.pi, 1], ["a"])]).item() == sympy.pi + 1


def test_sums_of_sympy_numbers_stay_within_the_memory_limit():
    plain = clique(13, 2, lambda uniform: (1000 * uniform).astype(int) + 1)
    model = tn.MarkovNetwork([tensor.map(sympy.Integer) for tensor in plain.network.tensors])
    plan, found = model.plan("pr"), []
    with tn.resources(memory=2 * plan.peak_memory):
        peak = traced_peak(lambda: found.append(model.partition(plan=plan)))
    assert found == [plain.partition()]
    assert peak <= 2 * plan.peak_memory + 2 * BOOKKEEPING  # SymPy's cache holds a thousand results

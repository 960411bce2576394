"""Networks large enough for levels, against the same plan run step by step."""

from fractions import Fraction
from itertools import combinations
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tnformal as tn
from tnformal.engine import contraction


def sparse_model(seed, draw_entries, count=60):
    """Each variable has a table with up to two of the five before it."""
    random = np.random.default_rng(seed)
    dims = random.integers(1, 5, count)
    scopes = [random.permutation([k, *{*random.integers(max(k - 5, 0), k, 2)}]) for k in range(1, count)]
    tensors = [tn.Tensor(draw_entries(random, dims[scope]), list(map(str, scope))) for scope in scopes]
    return tn.MarkovNetwork(tensors).given({"7": 0})


def both_ways(query):
    """Return whether levels ran, and the answers with and without them."""
    found = []

    def watched(*arguments, run=contraction.run_in_bulk, **keywords):
        found.append(run(*arguments, **keywords))
        return found[-1]

    with mock.patch.object(contraction, "run_in_bulk", watched):
        answer = query()
    with mock.patch.object(contraction, "run_in_bulk", return_value=None):
        return any(found), answer, query()


@settings(max_examples=30)
@given(st.integers(0, 2**32))
def test_levels_give_the_marginals_of_single_steps(seed):
    model = sparse_model(seed, lambda random, shape: random.random(shape) * 10.0 ** random.integers(-3, 4))
    ran, (log_z, marginals), (expected_log_z, expected) = both_ways(model.posterior)
    assert ran
    assert log_z == pytest.approx(expected_log_z, abs=1e-11)
    for name, marginal in marginals.items():
        assert marginal.values == pytest.approx(expected[name].values, rel=1e-12, abs=0)


@settings(max_examples=30)
@given(st.integers(0, 2**32), st.sampled_from([2, 4, 2**20]))
def test_levels_never_round_an_integer(seed, largest):
    model = sparse_model(seed, lambda random, shape: random.integers(1, largest + 1, shape))
    _, count, expected = both_ways(lambda: model.partition(plan=model.plan("pr")))
    assert count == expected
    assert isinstance(count, int)


@pytest.mark.parametrize(("scale", "fits"), [(1.0, True), (2.0**-900, False), (2.0**900, False)])
def test_a_chain_has_its_marginals_at_any_scale(scale, fits):
    chain = [tn.Tensor(np.array([[3, 1], [1, 3]]) * scale, [str(k), str(k + 1)]) for k in range(200)]
    ran, marginals, _ = both_ways(tn.MarkovNetwork(chain).given({"0": 0}).marginals)
    assert ran == fits
    for k in range(201):
        assert marginals[str(k)].values[0] == pytest.approx(float((1 + Fraction(1, 2**k)) / 2), rel=1e-13)


@pytest.mark.parametrize("entries", [float, int])
def test_slices_run_the_levels_once(entries):
    random = np.random.default_rng(0)
    scopes = [*combinations(range(12), 2), *((k, k + 1) for k in range(11, 111))]
    tables = [(1 + random.random((2, 2)) * 1.2).astype(entries) for _ in scopes]
    model = tn.MarkovNetwork(map(tn.Tensor, tables, [list(map(str, scope)) for scope in scopes]))
    with tn.resources(memory=40_000):
        plan = model.plan()
    assert plan.slices >= 4
    ran, total, expected = both_ways(lambda: model.partition(plan=plan))
    assert total == (expected if entries is int else pytest.approx(expected, rel=1e-12))
    if entries is float:
        ran, marginals, expected = both_ways(lambda: model.marginals(plan=plan))
        assert ran
        for name, marginal in marginals.items():
            assert marginal.values == pytest.approx(expected[name].values, rel=1e-12)


def test_levels_stay_out_of_a_small_memory():
    model = sparse_model(0, lambda random, shape: random.random(shape))
    with tn.resources(memory="100kB"):
        assert not both_ways(model.marginals)[0]

"""Faults that show only on large, tiny or unusual inputs. Each is planted, and a test must fail."""

import gc
import pkgutil
from functools import partial

import pytest
from hypothesis import Phase, settings

from tests.mistakes import rewrite

ROUTES = "engine.test_routes.test_each_route_gives_the_oracles_answers"
SCATTER = "probabilistic.test_sampling.test_many_draws_scatter_as_independent_ones_do"


@pytest.fixture
def plant(monkeypatch):
    """Rewrite a piece of a function or method of the library, until the test ends."""
    return partial(rewrite, monkeypatch)


@pytest.fixture
def fails(monkeypatch):
    """Expect an assertion of a test to fail on its usual cases. The test is returned."""

    def run(name, *arguments):
        test = pkgutil.resolve_name(f"tests.{name}")
        if usual := getattr(test, "_hypothesis_internal_use_settings", None):
            unshrunk = settings(usual, phases=[Phase.generate], report_multiple_bugs=False)
            monkeypatch.setattr(test, "_hypothesis_internal_use_settings", unshrunk)
        with pytest.raises(AssertionError):
            test(*arguments)
        return test

    return run


def test_sufficiency_that_reads_only_the_first_parameter(plant, fails):
    plant("probabilistic.sufficiency.is_sufficient", "sample, parameter,", "sample, parameter[:1],")
    fails("probabilistic.test_sufficiency.test_sufficiency_equals_its_definition")


def test_algorithm_3_that_takes_tiny_entries_for_zero(plant, fails):
    plant("logical.constraint_propagation:supports", "tensor.support().values", "abs(tensor.values) > 1e-12")
    test = fails("logical.test_soundness.test_no_state_is_lost_to_tiny_or_huge_floats")
    assert pytest.mark.paper("theorem-9").mark in test.pytestmark  # so `--paper theorem-9` runs it


def test_pruning_that_takes_tiny_entries_for_zero(plant, fails):
    plant("engine.planning.pruning._supports", "array.astype(bool)", "np.asarray(abs(array) > 1e-12)")
    fails(ROUTES, "pruning of floats")


def test_levels_that_let_a_product_underflow(plant, fails):
    plant("engine.bulk._add_products", 'all="raise"', 'all="raise", under="ignore"')
    fails(ROUTES, "levels of extreme floats")


def test_slices_that_share_one_random_stream(plant, fails):
    plant("engine.sampling._draws_of_slice", "[seed, index]", "[seed, 0]")
    fails(SCATTER, True)


@pytest.mark.parametrize("sliced", [False, True])
def test_a_sampler_whose_numbers_are_not_quite_uniform(sliced, plant, fails):
    plant("engine.sampling.random_states", "generator.random(count)", "generator.random(count) ** 1.05")
    fails(SCATTER, sliced)


def test_primes_that_are_counted_without_absolute_values(plant, fails):
    plant("engine.arithmetic.choosing._integer_sums", "abs(array.astype(object))", "array")
    fails("engine.test_routes.test_sums_that_cancel", "integers")


@pytest.mark.parametrize("trip", ["chunks", "chunks of fractions", "wide floats"])
def test_max_product_that_skips_a_last_chunk_of_one_term(trip, plant, fails):
    plant(
        "engine.arithmetic.maximum.Maximum.multiply",
        "range(1, left.shape[2], stride)",
        "range(1, left.shape[2] - (left.shape[2] > 2), stride)",  # right if one chunk holds all terms
    )
    fails(ROUTES, trip)


def test_a_collector_that_stays_off_after_an_error(plant, fails):
    plant("engine.gc_pause.GcPause.__exit__", "if self._paused:", "if self._paused and error[0] is None:")
    try:
        fails("engine.test_gc_pause.test_the_collector_is_back_after_an_error")
    finally:
        gc.enable()

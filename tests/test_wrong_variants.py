"""Each headline property fails, with its usual cases, once a plausible mistake is made in the library."""

import importlib
import itertools

import pytest
from hypothesis import Phase, settings

from tests.mistakes import plant
from tnformal import contract
from tnformal.errors import HypothesisError
from tnformal.probabilistic.marginals import reciprocal


@pytest.fixture
def mistake(monkeypatch):
    return lambda name: plant(name, monkeypatch)


@pytest.fixture
def assert_caught(monkeypatch):
    """Expect a property test to fail, with the settings of this run."""

    def check(module, name, by=AssertionError, match=None):
        test = getattr(importlib.import_module(f"tests.{module}"), name)
        quick = settings(test._hypothesis_internal_use_settings, phases=[Phase.generate])  # no shrinking
        monkeypatch.setattr(test, "_hypothesis_internal_use_settings", quick)
        with pytest.raises(by, match=match):
            test()

    return check


FACTORS = (
    "probabilistic.test_hammersley_clifford",
    "test_factors_exist_exactly_when_every_separation_is_an_independence",
)


def test_hammersley_clifford_that_counts_shared_terms_twice(mistake, assert_caught):
    mistake("Hammersley-Clifford that counts shared terms twice")
    # The function multiplies its factors back, and so refuses a distribution that the oracle calls Markov.
    assert_caught(*FACTORS, by=HypothesisError, match="does not factor")


def test_hammersley_clifford_that_factors_any_distribution(mistake, assert_caught):
    mistake("Hammersley-Clifford that factors any distribution")
    assert_caught(*FACTORS, by=pytest.fail.Exception, match="DID NOT RAISE")


SPLIT = "probabilistic.test_fisher_neyman", "test_factors_are_found_exactly_when_the_statistic_is_sufficient"


def test_fisher_neyman_with_the_likelihood_for_the_posterior(mistake, assert_caught):
    mistake("Fisher-Neyman with the likelihood for the posterior")
    assert_caught(*SPLIT)


def test_fisher_neyman_that_takes_any_statistic_for_sufficient(mistake, assert_caught):
    mistake("Fisher-Neyman that takes any statistic for sufficient")
    assert_caught(*SPLIT, by=pytest.fail.Exception, match="DID NOT RAISE")


EXACTNESS = "probabilistic.test_local_marginals", "test_local_marginals_equal_the_global_contraction"


def test_belief_propagation_that_echoes_the_receivers_message(mistake, assert_caught):
    mistake("belief propagation that echoes the receiver's message")
    assert_caught(*EXACTNESS)


def test_belief_propagation_that_hears_one_neighbor_only(mistake, assert_caught):
    mistake("belief propagation that hears one neighbor only")
    assert_caught(*EXACTNESS)


SOUNDNESS = "logical.test_soundness", "test_every_message_covers_the_true_support"


def test_constraint_propagation_that_keeps_only_positive_entries(mistake, assert_caught):
    mistake("constraint propagation that keeps only positive entries")
    assert_caught(*SOUNDNESS)


def test_constraint_propagation_that_keeps_only_the_best_supported_states(mistake, assert_caught):
    mistake("constraint propagation that keeps only the best supported states")
    assert_caught(*SOUNDNESS)


CONVERGENCE = "hybrid.test_moment_matching", "test_the_weights_converge_exactly_when_a_network_matches"


def test_moment_matching_that_ignores_the_hard_rules(mistake, assert_caught):
    mistake("moment matching that ignores the hard rules")
    assert_caught(*CONVERGENCE)


def test_moment_matching_that_stops_once_one_weight_rests(mistake, assert_caught):
    mistake("moment matching that stops once one weight rests")
    assert_caught(*CONVERGENCE)


def test_algorithm_2_as_printed(mistake, assert_caught):
    mistake("Algorithm 2 as printed")
    assert_caught("neural.test_evaluation", "test_each_message_is_the_one_hot_of_the_node_values")


def test_lemma_4_as_printed(monkeypatch, assert_caught):
    """It has the reference state on the subset and the argument elsewhere (erratum A3)."""

    def printed_term(tensor, scope, reference):
        factors = []
        for size in range(len(scope) + 1):
            for subset in itertools.combinations(scope, size):
                factor = tensor.slice({name: reference[name] for name in subset})
                factors.append(reciprocal(factor) if (len(scope) - size) % 2 else factor)
        return contract(factors, tensor.variables)

    monkeypatch.setattr("tnformal.probabilistic.interactions._term", printed_term)
    assert_caught("probabilistic.test_interactions", "test_the_interaction_terms_multiply_to_the_tensor")

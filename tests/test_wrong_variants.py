"""Each headline property fails, with its usual cases, once a plausible mistake is made in the library."""

import importlib
import inspect
import itertools

import pytest
from hypothesis import Phase, settings

from tnformal import contract
from tnformal.errors import HypothesisError
from tnformal.probabilistic.marginals import reciprocal


@pytest.fixture
def mistake(monkeypatch):
    """Replace a piece of a library function's source, for all its callers, until the test ends."""

    def make(path, right, wrong):
        module, _, name = path.rpartition(".")
        function = getattr(importlib.import_module(f"tnformal.{module}"), name)
        source = inspect.getsource(function)
        assert source.count(right) == 1, f"{path} has changed: say how it would make this mistake now"
        scope = dict(function.__globals__)
        exec(source.replace(right, wrong), scope)
        monkeypatch.setattr(function, "__code__", scope[name].__code__)

    return make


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
    mistake("probabilistic.hammersley_clifford.markov_factors", ", *taken]", "]")
    # The function multiplies its factors back, and so refuses a distribution that the oracle calls Markov.
    assert_caught(*FACTORS, by=HypothesisError, match="does not factor")


def test_hammersley_clifford_that_factors_any_distribution(mistake, assert_caught):
    mistake(
        "probabilistic.hammersley_clifford.markov_factors",
        "not contract(factors, joint.names).is_close(joint)",
        "False",
    )
    assert_caught(*FACTORS, by=pytest.fail.Exception, match="DID NOT RAISE")


SPLIT = "probabilistic.test_fisher_neyman", "test_factors_are_found_exactly_when_the_statistic_is_sufficient"


def test_fisher_neyman_with_the_likelihood_for_the_posterior(mistake, assert_caught):
    mistake(
        "probabilistic.fisher_neyman.factorize", "contract(summary, heads)", "contract(summary, parameter)"
    )
    assert_caught(*SPLIT)


def test_fisher_neyman_that_takes_any_statistic_for_sufficient(mistake, assert_caught):
    mistake(
        "probabilistic.fisher_neyman.factorize", "not is_sufficient(joint, statistic, parameter)", "False"
    )
    assert_caught(*SPLIT, by=pytest.fail.Exception, match="DID NOT RAISE")


EXACTNESS = "probabilistic.test_local_marginals", "test_local_marginals_equal_the_global_contraction"


def test_belief_propagation_that_echoes_the_receivers_message(mistake, assert_caught):
    mistake("foundations.messages.next_message", " if source != receiver", "")
    assert_caught(*EXACTNESS)


def test_belief_propagation_that_hears_one_neighbor_only(mistake, assert_caught):
    mistake("foundations.messages.next_message", "*heard]", "*heard[:1]]")  # right on every chain
    assert_caught(*EXACTNESS)


SOUNDNESS = "logical.test_soundness", "test_every_message_covers_the_true_support"


def test_constraint_propagation_that_keeps_only_positive_entries(mistake, assert_caught):
    mistake("logical.constraint_propagation.supports", "tensor.support().values", "tensor.values > 0")
    assert_caught(*SOUNDNESS)


def test_constraint_propagation_that_keeps_only_the_best_supported_states(mistake, assert_caught):
    mistake(
        "foundations.contraction.contract_support",
        "return contract(TensorNetwork(supports, network.variables.values()), keep).support()",
        "counts = contract(TensorNetwork(supports, network.variables.values()), keep)\n"
        "    return counts.map(lambda count: 0 < count == counts.values.max())",
    )
    assert_caught(*SOUNDNESS)


CONVERGENCE = "hybrid.test_moment_matching", "test_the_weights_converge_exactly_when_a_network_matches"


def test_moment_matching_that_ignores_the_hard_rules(mistake, assert_caught):
    """The reading ν = 1 of the printed algorithm (erratum B4)."""
    mistake(
        "hybrid.moment_matching.moment_matching",
        "*activations[:position], *activations[position + 1 :]",
        "*(activations[k] for k in soft if k != position)",
    )
    assert_caught(*CONVERGENCE)


def test_moment_matching_that_stops_once_one_weight_rests(mistake, assert_caught):
    mistake("hybrid.moment_matching.moment_matching", "if all(", "if not soft or any(")
    assert_caught(*CONVERGENCE)


def test_algorithm_2_as_printed(mistake, assert_caught):
    """It has no direction between two edges that share an input (erratum A1)."""
    mistake(
        "neural.wiring.feeding_edges",
        "if node in producer))",
        "if node in producer and set(inputs).isdisjoint(arrows[producer[node]][0])))",
    )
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

"""Section 6: Hybrid Logic Networks, how their weights are learnt, and what they entail."""

from tnformal.hybrid.fitting.finite_weights import has_finite_weights
from tnformal.hybrid.fitting.from_means import Fit, fit_means
from tnformal.hybrid.hybrid_logic_network import HybridLogicNetwork
from tnformal.hybrid.likelihood import empirical_means, loss
from tnformal.hybrid.moment_matching import MatchingStep, moment_matching
from tnformal.hybrid.probabilistic_entailment import hard_formula, probabilistically_entails
from tnformal.hybrid.rules.rule import Rule
from tnformal.hybrid.rules.rules_file import Rules, parse_rules

__all__ = [
    "Fit",
    "HybridLogicNetwork",
    "MatchingStep",
    "Rule",
    "Rules",
    "empirical_means",
    "fit_means",
    "hard_formula",
    "has_finite_weights",
    "loss",
    "moment_matching",
    "parse_rules",
    "probabilistically_entails",
]

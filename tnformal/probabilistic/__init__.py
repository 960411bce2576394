"""Section 3 and Appendix A: distributions, Markov networks, sufficiency and exponential families."""

from tnformal.probabilistic.clique_capturing import clique_closure, is_clique_capturing
from tnformal.probabilistic.conditional_independence import conditional_factors, is_conditionally_independent
from tnformal.probabilistic.distribution import is_distribution
from tnformal.probabilistic.exponential_family import ExponentialFamily
from tnformal.probabilistic.fisher_neyman import Factorization, as_compactnets, factorize
from tnformal.probabilistic.hammersley_clifford import markov_factors
from tnformal.probabilistic.independence import is_independent
from tnformal.probabilistic.information import information_loss, mutual_information
from tnformal.probabilistic.interactions import interaction, interaction_terms
from tnformal.probabilistic.local_marginals import edges_behind, local_marginals
from tnformal.probabilistic.marginals import conditional, marginal
from tnformal.probabilistic.markov_network import MarkovNetwork
from tnformal.probabilistic.plans import Plan
from tnformal.probabilistic.separation import separates
from tnformal.probabilistic.sufficiency import is_sufficient, minimal_sufficient_statistic
from tnformal.probabilistic.tree_propagation import is_tree, tree_propagation

__all__ = [
    "ExponentialFamily",
    "Factorization",
    "MarkovNetwork",
    "Plan",
    "as_compactnets",
    "clique_closure",
    "conditional",
    "conditional_factors",
    "edges_behind",
    "factorize",
    "information_loss",
    "interaction",
    "interaction_terms",
    "is_clique_capturing",
    "is_conditionally_independent",
    "is_distribution",
    "is_independent",
    "is_sufficient",
    "is_tree",
    "local_marginals",
    "marginal",
    "markov_factors",
    "minimal_sufficient_statistic",
    "mutual_information",
    "separates",
    "tree_propagation",
]

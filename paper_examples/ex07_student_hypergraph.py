"""Example 7: the hypergraph of the student model.

A test's difficulty D and a student's intelligence I bear on the grade G. The SAT score S depends on I alone,
and the letter L on G alone. The model is from Koller and Friedman, Probabilistic Graphical Models (2009).
"""

import numpy as np

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.generic import check_tensor
from paper_examples.report import main
from tnformal.errors import InputError
from tnformal.foundations import Hypergraph
from tnformal.probabilistic import conditional, is_clique_capturing, markov_factors, separates


def student_hypergraph() -> Hypergraph:
    """The three edges of the paper's figure."""
    return Hypergraph({"e0": ["G", "D", "I"], "e1": ["I", "S"], "e2": ["L", "G"]})


def student_distribution(dimension: int = 2, seed: int = 0) -> tn.Tensor:
    """A Markov network on the hypergraph with random positive factors, as one exact tensor."""
    if not isinstance(dimension, int) or not 1 <= dimension <= 8:
        raise InputError(f"dimension must be an integer from 1 to 8, not {dimension!r}")
    if not isinstance(seed, int) or seed < 0:
        raise InputError(f"seed must be a non-negative integer, not {seed!r}")
    graph, generator = student_hypergraph(), np.random.default_rng(seed)
    factors = [tn.Tensor(generator.integers(1, 10, [dimension] * len(e)), e) for e in graph.edges.values()]
    return tn.normalize(factors, graph.nodes)


def run(dimension: int = 2, seed: int = 0) -> list[Check]:
    """Check the hypergraph, and a distribution on it whose variables have `dimension` states each."""
    graph, joint = student_hypergraph(), student_distribution(dimension, seed)
    checks = [check("the hypergraph is clique-capturing", True, is_clique_capturing(graph))]
    for node, others, given in ("S", ["D", "G", "L"], "I"), ("L", ["D", "I", "S"], "G"):
        rest = ", ".join(others)
        alone = [{entry} for entry in conditional(joint, node, given=given).values.flat]
        with_others = conditional(joint, node, given=[given, *others]).values.reshape(len(alone), -1)
        checks += [
            check(f"{given} separates {node} from {rest}", True, separates(graph, node, others, given)),
            check(f"P[{node} | {given}], whatever {rest} are", alone, list(map(set, with_others))),
        ]
    product = tn.contract(markov_factors(joint, graph), joint.names)
    return [*checks, check_tensor("the factors of Theorem 1 multiply to P", joint, product)]


if __name__ == "__main__":
    main(run)

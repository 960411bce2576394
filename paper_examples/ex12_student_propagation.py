"""Example 12: belief propagation on the student network.

The paper gives the network no entries, so they are drawn: small positive integers, which keep all exact.
"""

from collections.abc import Mapping
from types import MappingProxyType

import numpy as np

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.ex07_student_hypergraph import student_hypergraph
from paper_examples.report import main
from tnformal.errors import InputError
from tnformal.probabilistic import local_marginals, tree_propagation

DIMENSIONS: Mapping[str, int] = MappingProxyType({"G": 6, "D": 3, "I": 2, "L": 2, "S": 10})


def student_network(dimensions: Mapping[str, int] = DIMENSIONS, seed: int = 0) -> tn.TensorNetwork:
    """Put random tensors on the hypergraph of Example 7. `dimensions` replaces some or all of the paper's."""
    if unknown := [name for name in dimensions if name not in DIMENSIONS]:
        raise InputError(f"the student network has the variables {list(DIMENSIONS)}, not {unknown}")
    if not isinstance(seed, int) or seed < 0:
        raise InputError(f"the seed must be a non-negative integer, not {seed!r}")
    variables = {name: tn.Variable(name, size) for name, size in {**DIMENSIONS, **dimensions}.items()}
    generator = np.random.default_rng(seed)
    tensors = {}
    for key in "e2", "e1", "e0":  # the leaves send in the order listed, and the paper starts with e2
        scope = student_hypergraph().edges[key]
        tensors[key] = tn.Tensor(
            generator.integers(1, 10, [variables[name].dimension for name in scope]), scope
        )
    return tn.TensorNetwork(tensors)


def run(dimensions: Mapping[str, int] = DIMENSIONS, seed: int = 0) -> list[Check]:
    """Follow the four messages, and compare each edge's marginal with that of the joint distribution."""
    network = student_network(dimensions, seed)
    messages = list(tree_propagation(network))
    checks = [
        check("messages", 4, len(messages)),
        check(
            "their order",
            ["e2 -> e0", "e1 -> e0", "e0 -> e1", "e0 -> e2"],
            [f"{message.sender} -> {message.receiver}" for message in messages],
        ),
        check("their variables", ["G", "I", "I", "G"], [",".join(m.tensor.names) for m in messages]),
    ]
    joint = tn.normalize(network, list(network.variables))
    for local in local_marginals(network).values():
        gap = tn.normalize(local, local.names) - tn.contract(joint, local.names)
        checks.append(check(f"P[{', '.join(local.names)}]: largest error", 0, abs(gap.values).max()))
    return checks


if __name__ == "__main__":
    main(run)

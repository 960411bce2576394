"""Example 2: the CP format.

One matrix for each variable, all joined at one hidden variable whose dimension is the rank.
"""

import itertools
import math
from collections.abc import Sequence

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.generic import check_entries, symbolic_array
from paper_examples.report import main
from tnformal.foundations import cp_network


def cp_format(dimensions: Sequence[int] = (2, 3, 2), rank: int = 2) -> tn.TensorNetwork:
    """The CP network on X0, X1, ..., with a symbol for each entry."""
    matrices = [symbolic_array(f"t{k}", [dimension, rank]) for k, dimension in enumerate(dimensions)]
    return cp_network(matrices, [f"X{k}" for k in range(len(dimensions))])


def run(dimensions: Sequence[int] = (2, 3, 2), rank: int = 2) -> list[Check]:
    """The paper leaves dimensions and rank open."""
    network = cp_format(dimensions, rank)
    graph = network.hypergraph
    visible = [f"X{k}" for k in range(len(dimensions))]
    matrices = [tensor.values for tensor in network.tensors]
    sums = {
        state: sum(
            math.prod(matrix[x, i] for matrix, x in zip(matrices, state, strict=True)) for i in range(rank)
        )
        for state in itertools.product(*map(range, dimensions))
    }
    return [
        check("nodes", sorted([*visible, "I"]), sorted(map(str, graph.nodes))),
        check("edges", [(x, "I") for x in visible], [tuple(map(str, edge)) for edge in graph.edges.values()]),
        check(
            "shapes", [(dimension, rank) for dimension in dimensions], [matrix.shape for matrix in matrices]
        ),
        *check_entries("the sum over I", sums, tn.contract(network, visible)),
    ]


if __name__ == "__main__":
    main(run)

"""Example 3: the TT format.

A chain of cores, one for each variable, with a hidden variable between each core and the next.
"""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.generic import check_entries, symbolic_array
from paper_examples.report import main
from tnformal.errors import DimensionError
from tnformal.foundations import tt_network


def tt_format(dimensions: Sequence[int] = (2, 2, 3), ranks: Sequence[int] = (2, 1)) -> tn.TensorNetwork:
    """The TT network on X0, X1, ..., with a symbol for each entry."""
    if len(ranks) != len(dimensions) - 1:
        raise DimensionError(
            f"a train has one rank fewer than dimensions, not {len(ranks)} for {len(dimensions)}"
        )
    cores = [symbolic_array(f"t{k}", shape) for k, shape in enumerate(_between(ranks, dimensions))]
    return tt_network(cores, [f"X{k}" for k in range(len(dimensions))])


def run(dimensions: Sequence[int] = (2, 2, 3), ranks: Sequence[int] = (2, 1)) -> list[Check]:
    """The paper leaves dimensions and ranks open."""
    network = tt_format(dimensions, ranks)
    graph = network.hypergraph
    visible, hidden = [f"X{k}" for k in range(len(dimensions))], [f"I{k}" for k in range(len(ranks))]
    cores = [tensor.values for tensor in network.tensors]
    sums = {
        state: sum(
            math.prod(core[index] for core, index in zip(cores, _between(bonds, state), strict=True))
            for bonds in itertools.product(*map(range, ranks))
        )
        for state in itertools.product(*map(range, dimensions))
    }
    return [
        check("nodes", sorted(visible + hidden), sorted(map(str, graph.nodes))),
        check("edges", _between(hidden, visible), [tuple(map(str, edge)) for edge in graph.edges.values()]),
        check("shapes", _between(ranks, dimensions), [core.shape for core in cores]),
        *check_entries("the sum over all I", sums, tn.contract(network, visible)),
    ]


def _between(hidden: Sequence[Any], visible: Sequence[Any]) -> list[tuple[Any, ...]]:
    """The paper's pattern: a pair at each end of the chain, and triples between them."""
    if not hidden:
        return [tuple(visible)]
    middle = [(hidden[k - 1], visible[k], hidden[k]) for k in range(1, len(hidden))]
    return [(visible[0], hidden[0]), *middle, (hidden[-1], visible[-1])]


if __name__ == "__main__":
    main(run)

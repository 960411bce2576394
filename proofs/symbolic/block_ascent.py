"""Block ascent: within a block, the weight is a fixed multiple of the slices, and a step finds their best.

A maximum needs numbers to compare, so the step itself runs on every small table of whole numbers.
"""

import itertools
from collections.abc import Iterator
from math import prod

import numpy as np

from proofs.symbolic.claims import require, require_equal
from proofs.symbolic.shapes import hypergraphs, subsets
from proofs.symbolic.tables import binary, indices, positive
from tnformal import Tensor, contract
from tnformal.beyond.block_ascent import block_slices, block_step

KINDS = SLICES, STEPS = "blocks with a state of the other nodes", "steps on whole numbers"


def sweep(edges: int, nodes: int, largest: int) -> Iterator[str]:
    for graph in hypergraphs(nodes, edges):
        network = [positive(f"t{key}", binary(scope)) for key, scope in graph.edges.items()]
        weights = contract(network, graph.nodes)
        for block in subsets(graph.nodes):
            others = [name for name in graph.nodes if name not in block]
            apart = [tensor for tensor in network if set(block).isdisjoint(tensor.names)]
            for index in indices(binary(others)):
                state = dict(zip(others, index, strict=True))
                rest = prod(tensor[{name: state[name] for name in tensor.names}] for tensor in apart)
                product = contract(block_slices(network, state, block), block) * rest
                require_equal(product, weights.slice(state), "the slices give the weights", (graph, state))
                yield SLICES
    for flat in itertools.product(range(largest + 1), repeat=4):
        table = Tensor(np.reshape(flat, (2, 2)), ["A", "B"])
        for start, block in itertools.product(np.argwhere(table.values).tolist(), subsets(table.names)):
            check_step(table, dict(zip(table.names, start, strict=True)), block)
            yield STEPS


def check_step(table: Tensor, start: dict[str, int], block: tuple[str, ...]) -> None:
    fixed = {name: state for name, state in start.items() if name not in block}
    reached, case = block_step([table], start, block), (table, start, block)
    require(fixed.items() <= reached.items(), "only the block moves", case)
    require(table[reached] == table.slice(fixed).values.max(), "the step is the best within reach", case)

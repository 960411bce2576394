"""The local polytope: shifts change no weight and no value of the program, and the maxima bound each weight.

That a mean is at most a maximum is no identity, and so is not checked here.
"""

import itertools
from collections.abc import Iterator, Mapping
from math import prod

import numpy as np
import sympy

from proofs.symbolic.claims import require, require_equal, require_equal_logs, require_nonnegative
from proofs.symbolic.shapes import hypergraphs
from proofs.symbolic.tables import Index, binary, indices, positive, rising, tabulate
from tnformal import Tensor, contract
from tnformal.beyond.local_polytope import relaxed_bound, shifted
from tnformal.engine import Entry, is_zero
from tnformal.foundations import Hypergraph
from tnformal.foundations.hypergraph import EdgeKey

KINDS = SHAPES, ORDERS = "hypergraphs", "orders of the shifted entries"


def sweep(edges: int, nodes: int, entries: int) -> Iterator[str]:
    for graph in hypergraphs(nodes, edges):
        check_shifts(graph)
        yield SHAPES
        sizes = {key: 2 ** len(scope) for key, scope in graph.edges.items()}
        if sum(sizes.values()) <= entries:
            orders = (itertools.permutations(rising(size, f"t{key}")) for key, size in sizes.items())
            for order in itertools.product(*orders):
                check_bound(graph, dict(zip(sizes, order, strict=True)))
                yield ORDERS


def check_shifts(graph: Hypergraph) -> None:
    network = {key: positive(f"t{key}", binary(scope)) for key, scope in graph.edges.items()}
    shifts = {key: [positive(f"s{key}{v}", binary(v)) for v in scope] for key, scope in graph.edges.items()}
    moved = shifted(network, shifts)
    require_equal(contract(moved, graph.nodes), contract(network, graph.nodes), "each weight stays", graph)
    # The shifted network has a tensor for each edge, and after these one for each node.
    point = [local_distribution(f"m{k}", tensor) for k, tensor in enumerate(moved)]
    before, after = (sum(map(mean_log, point, tensors)) for tensors in (network.values(), moved))
    require_equal_logs(before, after, "the program's value stays", graph)


def local_distribution(letter: str, tensor: Tensor) -> Tensor:
    """Any table of sum 1 in which each node v has the chance `p_v`. Its higher moments are free."""

    def moment(index: Index) -> Entry:
        ones = list(itertools.compress(tensor.names, index))
        return sympy.Symbol("_".join([letter if ones[1:] else "p", *ones])) if ones else sympy.Integer(1)

    def chance(index: Index) -> Entry:  # by inclusion and exclusion
        above = [other for other in indices(tensor.variables) if all(map(int.__ge__, other, index))]
        return sum((-1) ** (sum(other) - sum(index)) * moment(other) for other in above)

    return tabulate(tensor.variables, chance)


def mean_log(distribution: Tensor, tensor: Tensor) -> Entry:
    return sum(p * sympy.log(x) for p, x in zip(distribution.values.flat, tensor.values.flat, strict=True))


def check_bound(graph: Hypergraph, targets: Mapping[EdgeKey, tuple[Entry, ...]]) -> None:
    """The shifted entries are the unknowns, so that SymPy can tell the largest. The network follows."""
    network, shifts = {}, {}
    # Exchanging a node's two states is a renaming, so its shifted vector may be taken to rise.
    left = {name: Tensor(rising(2, f"n{name}"), [name]) for name in graph.nodes}
    tops = [vector.values[-1] for vector in left.values()] + list(map(max, targets.values()))
    last = {name: key for key, scope in graph.edges.items() for name in scope}
    for key, scope in graph.edges.items():
        # A node's last edge gets what the others have left of its vector.
        back = [left[v] if last[v] == key else positive(f"s{key}{v}", binary(v)) for v in scope]
        for name, vector in zip(scope, back, strict=True):
            left[name] = Tensor(left[name].values / vector.values, [name])
        target = Tensor(np.reshape(targets[key], [2] * len(scope)), scope)
        network[key] = contract([target, *back], scope)
        shifts[key] = [vector.map(lambda entry: 1 / entry) for vector in back]
    bound = relaxed_bound(network, shifts)
    require(is_zero(bound - prod(tops)), "the bound is the product of the maxima", (graph, targets))
    for _, weight in contract(network, graph.nodes).items():
        require_nonnegative(bound - weight, "no weight exceeds the bound", (graph, targets))

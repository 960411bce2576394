"""Splitting: a power of the bound, less that of the sum, is a square or has no negative term."""

import itertools
from collections.abc import Iterator
from fractions import Fraction
from math import prod

import sympy

from proofs.symbolic.claims import require, require_nonnegative
from proofs.symbolic.shapes import hypergraphs, subsets
from proofs.symbolic.tables import binary, positive, rising
from tnformal import Tensor, contract
from tnformal.beyond.holder_bound import split
from tnformal.engine import is_zero

KINDS = HALVES, WEIGHTS, MAXIMA = "splits into halves", "choices of weights", "orders under a maximum"


def sweep(edges: int, nodes: int, denominator: int, states: int) -> Iterator[str]:
    for graph in hypergraphs(nodes, edges):
        network = [positive(f"t{key}", binary(scope)) for key, scope in graph.edges.items()]
        for name in graph.nodes:
            holders = [k for k, tensor in enumerate(network) if name in tensor.names]
            for right in subsets(holders[1:], 1):
                groups = [[network[k] for k in holders if (k in right) == side] for side in (False, True)]
                check_halves(groups, name, (graph, name, right))
                yield HALVES
    for whole in range(2, denominator + 1):
        for cuts in subsets(range(1, whole), 1):
            check_weights([high - low for low, high in itertools.pairwise([0, *cuts, whole])])
            yield WEIGHTS
    for count in range(1, states + 1):
        summed = Tensor(sympy.symbols(f"f:{count}", positive=True), ["A"])
        for column in itertools.permutations(rising(count)):
            maximized = Tensor(column, ["A"])
            bound = contract(split([[summed], [maximized]], "A", [1, 0])).item()
            require_nonnegative(bound - contract([summed, maximized]).item(), "a maximum bounds", column)
            yield MAXIMA


def check_halves(groups: list[list[Tensor]], name: str, case: object) -> None:
    """Lagrange's identity, at each state of the other variables."""
    results = split(groups, name, [Fraction(1, 2)] * 2)
    others = list(dict.fromkeys(variable for result in results for variable in result.variables))
    tables = [contract(group, [*others, name]).values.reshape(-1, 2) for group in groups]
    for bound, f, g in zip(contract(results, others).values.flat, *tables, strict=True):
        excess = bound**2 - (f[0] * g[0] + f[1] * g[1]) ** 2
        require(is_zero(excess - (f[0] * g[1] - f[1] * g[0]) ** 2), "the excess is a square", case)


def check_weights(parts: list[int]) -> None:
    """Both sides scale with each group, so its first entry is 1. Groups go by the root of their second."""
    whole, seconds = sum(parts), [root**part for root, part in zip(rising(len(parts)), parts, strict=True)]
    groups = [[Tensor([sympy.Integer(1), second], ["A"])] for second in seconds]
    results = split(groups, "A", [Fraction(part, whole) for part in parts])
    excess = prod(result.item() ** whole for result in results) - (1 + prod(seconds)) ** whole
    require_nonnegative(excess, "the power sums bound the sum", parts)

"""Gradient: the reverse pass agrees with SymPy's derivative, and with the contraction of the others."""

import itertools
from collections.abc import Iterator

import sympy

from proofs.symbolic.claims import require_equal
from proofs.symbolic.shapes import hypergraphs
from proofs.symbolic.tables import real_network, tabulate
from tnformal import Tensor, Variable, contract
from tnformal.beyond import derivatives

KINDS = SHAPES, TENSORS, STEPS = "hypergraphs", "derivatives", "reverse steps"


def sweep(edges: int, nodes: int) -> Iterator[str]:
    for graph in hypergraphs(nodes, edges):
        network = real_network(graph)
        total = contract(network).item()
        for key, slope in enumerate(derivatives(network).values()):
            tensor, others, case = network[key], network[:key] + network[key + 1 :], (graph, key)
            require_equal(slope, differentiated(total, tensor), "the reverse pass differentiates", case)
            require_equal(slope, contract(others, tensor.variables), "the others give the derivative", case)
            marginal = contract(network, tensor.names)
            require_equal(contract([tensor, slope], tensor.names), marginal, "it gives the marginal", case)
            yield TENSORS
        for sides in itertools.product(range(3), repeat=len(network)):
            left, right, above = (
                [t for t, s in zip(network, sides, strict=True) if s == k] for k in range(3)
            )
            if left and right:
                check_step(left, right, above, (graph, sides))
                yield STEPS
        yield SHAPES


def differentiated(total: sympy.Expr, tensor: Tensor) -> Tensor:
    return tabulate(tensor.variables, lambda index: sympy.diff(total, tensor.values[index]))


def check_step(left: list[Tensor], right: list[Tensor], above: list[Tensor], case: object) -> None:
    """Check the step from a parent to its left child, which any tree with these siblings takes."""
    parent = contract(above, open_variables(left + right, above))
    sibling = contract(right, open_variables(right, left + above))
    keep = open_variables(left, right + above)
    found = contract([parent, sibling], keep)
    require_equal(found, contract(right + above, keep), "parent and sibling give the derivative", case)


def open_variables(part: list[Tensor], rest: list[Tensor]) -> list[Variable]:
    """A leaf keeps all its variables, and any other part those that it shares with the rest."""
    held = dict.fromkeys(variable for tensor in part for variable in tensor.variables)
    return [v for v in held if len(part) == 1 or any(v in tensor.variables for tensor in rest)]

"""Lemma 5: an interaction term is 1 if two of its variables are independent given all the others."""

import itertools
from collections.abc import Iterator

from proofs.symbolic.claims import require, require_equal
from proofs.symbolic.shapes import multisets, subsets, variables_with
from proofs.symbolic.tables import indices, with_independent_pairs
from tnformal import contract
from tnformal.probabilistic import interaction, is_conditionally_independent

KINDS = SHAPES, TERMS = "shapes", "terms"


def sweep(variables: int, states: int) -> Iterator[str]:
    sizes = range(2, states + 1)
    for pair, others in itertools.product(multisets(sizes, 2, 2), multisets(sizes, 0, variables - 2)):
        shape = pair + others
        tensor = with_independent_pairs(variables_with(shape), [(0, 1)])
        a, b, *rest = tensor.variables
        require(is_conditionally_independent(tensor, a, b, rest), "the pair is independent", shape)
        for reference, more in itertools.product(indices(tensor.variables), subsets(rest)):
            term = interaction(tensor, [a, b, *more], dict(zip(tensor.names, reference, strict=True)))
            require_equal(term, contract([], [a, b, *more]), "the term is 1", (shape, reference, more))
            yield TERMS
        yield SHAPES

"""Lemma 4: a positive tensor is the product of its interaction terms, at any reference state."""

from collections.abc import Iterator

from proofs.symbolic.claims import require_equal
from proofs.symbolic.shapes import multisets, variables_with
from proofs.symbolic.tables import indices, positive
from tnformal import contract
from tnformal.probabilistic import interaction_terms

KINDS = SHAPES, REFERENCES = "shapes", "reference states"


def sweep(variables: int, states: int) -> Iterator[str]:
    for shape in multisets(range(2, states + 1), 0, variables):
        tensor = positive("t", variables_with(shape))
        for reference in indices(tensor.variables):
            terms = interaction_terms(tensor, dict(zip(tensor.names, reference, strict=True)))
            product = contract(terms, tensor.names)
            require_equal(product, tensor, "the terms multiply to the tensor", (shape, reference))
            yield REFERENCES
        yield SHAPES

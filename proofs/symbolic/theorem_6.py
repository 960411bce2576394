"""Theorem 6: the network of a knowledge base contracts to the conjunction of its members."""

from collections.abc import Iterator

from proofs.symbolic.booleans import conjunction, functions, names
from proofs.symbolic.claims import require_equal
from proofs.symbolic.shapes import subsets
from tnformal import contract
from tnformal.logical import knowledge_base

KINDS = (BASES,) = ("knowledge bases",)


def sweep(members: int, atoms: int) -> Iterator[str]:
    for base in subsets(functions(names(atoms)), 0, members):
        expected = conjunction(base, atoms).tensor
        for given in [member.tensor for member in base], [member.formula for member in base]:
            contracted = contract(knowledge_base(given, names(atoms)), names(atoms))
            require_equal(contracted, expected, "the network is the conjunction", given)
        yield BASES

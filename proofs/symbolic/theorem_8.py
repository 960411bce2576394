"""Theorem 8: adding a formula leaves a knowledge base unchanged exactly when the base entails it."""

import itertools
from collections.abc import Iterator

from proofs.symbolic.booleans import conjunction, functions, knowledge_bases, names
from proofs.symbolic.claims import refuses, require, require_equal
from tnformal import contract
from tnformal.logical import add_entailed, entails

KINDS = UNCHANGED, CHANGED = "additions that change nothing", "that remove a model"


def sweep(members: int, atoms: int) -> Iterator[str]:
    for case in itertools.product(knowledge_bases(members, atoms), functions(names(atoms))):
        base, added = case
        tensors, before = [member.tensor for member in base], conjunction(base, atoms).tensor
        unchanged = contract([before, added.tensor], before.names) == before
        require(entails(tensors, added.tensor) == unchanged, "just the entailed changes nothing", case)
        if unchanged:
            after = contract(add_entailed(tensors, added.tensor), before.names)
            require_equal(after, before, "the models stay the same", case)
            yield UNCHANGED
        else:
            require(refuses(add_entailed, tensors, added.tensor), "the addition is refused", case)
            yield CHANGED

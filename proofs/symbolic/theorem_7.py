"""Theorem 7: what a part of a knowledge base entails, the whole of it entails."""

import itertools
from collections.abc import Iterator
from functools import cache

from proofs.symbolic.booleans import Function, conjunction, functions, knowledge_bases, names
from proofs.symbolic.claims import refuses, require
from proofs.symbolic.shapes import subsets
from tnformal.logical import entails, sufficient_part

KINDS = ENTAILED, OPEN = "pairs of a base and an entailed query", "with a query that no part entails"


def sweep(members: int, atoms: int) -> Iterator[str]:
    @cache
    def follows(part: tuple[Function, ...], query: Function) -> bool:
        verdict = entails([member.tensor for member in part], query.tensor)
        included = conjunction(part, atoms).models <= query.models
        require(verdict == included, "entailment is inclusion of models", (part, query))
        return verdict

    for case in itertools.product(knowledge_bases(members, atoms), functions(names(atoms))):
        base, query = case
        tensors = [member.tensor for member in base]
        enough = [part for part in subsets(base) if follows(part, query)]
        if enough:
            require(base in enough, "the whole entails what a part does", case)
            found = sufficient_part(tensors, query.tensor)
            chosen = tuple(member for member in base if member.tensor in found)
            within = [part for part in enough if set(part) <= set(chosen)]
            require(within == [chosen], "the part that is found suffices and is minimal", case)
            yield ENTAILED
        else:
            require(refuses(sufficient_part, tensors, query.tensor), "no part is found", case)
            yield OPEN

"""Lemma 2: the basis encoding of a composition is the contraction of the basis encodings of its parts."""

import itertools
from collections.abc import Iterator, Sequence

from proofs.symbolic.circuits import Lookup, lookups
from proofs.symbolic.claims import require_equal
from proofs.symbolic.tables import Index, binary
from tnformal.foundations import basis_encoding
from tnformal.neural import compose

KINDS = (COMPOSITIONS,) = ("compositions",)


def sweep(inner: int, bits: int) -> Iterator[str]:
    for count, width in itertools.product(range(1, inner + 1), range(bits + 1)):
        for outer, *parts in itertools.product(lookups(count, 1), *[lookups(width, 1)] * count):
            _check(outer, parts, width)
            yield COMPOSITIONS


def _check(outer: Lookup, parts: Sequence[Lookup], width: int) -> None:
    def composition(*state: int) -> Index:
        return outer(*(part(*state)[0] for part in parts))

    inputs, output = binary(f"X{k}" for k in range(width)), binary("Y")
    heads = binary(f"H{k}" for k in range(len(parts)))
    encodings = [basis_encoding(part, inputs, [head]) for part, head in zip(parts, heads, strict=True)]
    composed = compose(basis_encoding(outer, heads, output), encodings)
    require_equal(composed, basis_encoding(composition, inputs, output), "encodings compose", (outer, parts))

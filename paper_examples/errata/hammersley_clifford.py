"""Errata A3, A5, C6 and C7: the lemmas, the proof and an example of Theorem 1, which itself is true."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, permutations

import tnformal as tn
from paper_examples.coins import bits
from paper_examples.errata.comparison import Comparison
from tnformal.probabilistic import (
    conditional,
    interaction_terms,
    is_conditionally_independent,
    is_independent,
    marginal,
)


def printed_product(tensor: tn.Tensor, x: Mapping[str, int], y: Mapping[str, int]) -> Fraction:
    """Return the right side of Lemma 4 at `x`. As printed, it puts `y` inside each subset, not outside."""
    factors = (
        Fraction(tensor[{**x, **{name: y[name] for name in inner}}]) ** (-1) ** (len(outer) - len(inner))
        for outer in _subsets(tensor.names)
        for inner in _subsets(outer)
    )
    return math.prod(factors, start=Fraction(1))


def exchanged_states() -> Iterator[Comparison]:
    """A3: the printed product is the constant τ[y]."""
    tensor, y = tn.Tensor([1, 2], ["A"]), {"A": 0}
    yield Comparison(
        question="For the tensor [1, 2] on A and y = 0, what is the product of the lemma?",
        printed=tn.Tensor([printed_product(tensor, {"A": x}, y) for x in (0, 1)], ["A"]),
        corrected=tn.contract(interaction_terms(tensor, y), "A"),
        right=tensor,
        source="the tensor itself",
    )


def pairwise_independence() -> Iterator[Comparison]:
    """A5: bits that are independent in pairs need not factor, unlike those that are so given the rest."""
    joint = tn.Tensor([[[3, 1], [1, 3]], [[1, 3], [3, 1]]], bits(3)) / 16
    names = joint.names
    yield Comparison(
        question="Three bits have probability 3/16 at each even sum and 1/16 at each odd one. "
        "Do they factor into one vector each?",
        reading="independence of each pair alone is the argument, without the example's i.i.d. bits",
        printed=all(is_independent(joint, *pair) for pair in combinations(names, 2)),
        corrected=all(is_conditionally_independent(joint, a, b, c) for a, b, c in permutations(names)),
        right=joint == tn.contract([marginal(joint, name) for name in names], names),
        source="multiplying the marginals",
    )


def open_variables() -> Iterator[Comparison]:
    """C6: with only U open, the hypothesis of Lemma 5 sums over the condition."""
    ones = tn.contract([], list(map(tn.Variable, "ABC")))
    sides = [tn.normalize(ones, name, given="C") for name in "AB"]
    yield Comparison(
        question="For the ones on the bits A, B, C and U = {A, B}, what is the right side of the hypothesis "
        "at the state of zeros?",
        printed=tn.contract(sides, ["A", "B"]).values.item(0),
        corrected=tn.contract(sides, ones.names).values.item(0),
        right=tn.normalize(ones, ["A", "B"], given="C").values.item(0),
        source="its left side",
    )


def conditioning_set() -> Iterator[Comparison]:
    """C7: two nodes without a common edge are independent given all others, not given those of U."""
    joint = tn.normalize([tn.Tensor([[2, 1], [1, 2]], [end, "C"]) for end in "AB"], ["A", "B", "C"])

    def if_independent(given: list[str]) -> tn.Tensor:
        sides = [conditional(joint, end, given=given) for end in "AB"]
        return tn.contract([*sides, marginal(joint, given)], ["A", "B"])

    yield Comparison(
        question="On the chain A - C - B with two factors [[2, 1], [1, 2]] and U = {A, B}, "
        "what does the proof's independence make of P[A, B]?",
        printed=if_independent([]),
        corrected=if_independent(["C"]),
        right=marginal(joint, ["A", "B"]),
        source="summing over C",
    )


def _subsets(names: Sequence[str]) -> Iterator[tuple[str, ...]]:
    return (subset for size in range(len(names) + 1) for subset in combinations(names, size))

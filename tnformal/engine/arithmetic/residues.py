"""Big integers at the speed of floats: contract modulo several primes, and rebuild the result from these."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tnformal.engine.arithmetic.interface import Value, matmul
from tnformal.engine.problem import Array

PRIME_BITS = 22
MAX_PRIMES = 140_000  # there are a few more that have all these bits
_EXACT = 2.0**52


@dataclass(frozen=True)
class Residues:
    """Integers modulo `prime`, in float64. The note bounds their size; reducing waits until needed."""

    prime: int

    def load(self, arrays: Sequence[Array]) -> list[Value]:
        residues = [np.asarray(array % self.prime, dtype=np.float64) for array in arrays]
        return [(array, float(array.max())) for array in residues]

    def ones(self, length: int) -> Value:
        return np.ones((1, length, 1)), 1.0

    def multiply(self, left: Array, left_bound: float, right: Array, right_bound: float) -> Value:
        terms = left.shape[2]
        if left_bound * right_bound * terms > _EXACT and left_bound > self.prime:
            left, left_bound = self._reduced(left)
        if left_bound * right_bound * terms > _EXACT and right_bound > self.prime:
            right, right_bound = self._reduced(right)
        if left_bound * right_bound * terms <= _EXACT:
            return matmul(left, right), left_bound * right_bound * terms
        stride = int(_EXACT // (left_bound * right_bound))
        total, bound = np.zeros((*left.shape[:2], right.shape[2])), 0.0
        for start in range(0, terms, stride):
            part, size = self._reduced(
                matmul(left[:, :, start : start + stride], right[:, start : start + stride])
            )
            total += part
            bound += size
        return total, bound

    def collect(self, values: Sequence[Value]) -> Array:
        return np.concatenate([array for array, _ in values], axis=None).astype(np.int64) % self.prime

    def add(self, one: Array, other: Array) -> Array:
        return (one + other) % self.prime  # type: ignore[no-any-return]

    def _reduced(self, array: Array) -> Value:
        # Far faster than `%`. A quotient that rounds the other way leaves a residue just past half the prime.
        multiple = array * (1 / self.prime)
        np.rint(multiple, out=multiple)
        multiple *= self.prime
        return np.subtract(array, multiple, out=multiple), 0.51 * self.prime


def primes() -> Iterator[int]:
    """Yield the primes below `2**PRIME_BITS`, largest first."""
    for candidate in range(2**PRIME_BITS - 1, 2, -2):
        if all(candidate % divisor for divisor in range(3, math.isqrt(candidate) + 1, 2)):
            yield candidate


def rebuild(residues: Sequence[Array], moduli: Sequence[int]) -> Array:
    """Return the integers nearest 0 that have these residues (the Chinese remainder theorem)."""
    total, product = residues[0].astype(object), moduli[0]
    for residue, prime in zip(residues[1:], moduli[1:], strict=True):
        total += (residue - total % prime) * pow(product, -1, prime) % prime * product
        product *= prime
    return np.where(total > product // 2, total - product, total)

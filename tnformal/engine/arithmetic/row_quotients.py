"""Dividing each row of a batch by its mass, which takes a derivative of Z to one of ln Z."""

import math

import numpy as np

from tnformal.engine.arithmetic import wide
from tnformal.engine.arithmetic.floats import RANGE
from tnformal.engine.arithmetic.interface import Value
from tnformal.engine.arithmetic.rows import widen
from tnformal.engine.problem import Array


class Divisor:
    """Multiplies rows by their weight over their mass, and those of mass 0 by 0."""

    def __init__(self, masses: Value, weights: Array | None, rows: int) -> None:
        flat = widen(masses[0].reshape(-1), masses[1])
        mass, power = flat["mantissa"] + np.zeros(rows), flat["exponent"]
        possible = mass > 0
        self.logarithms = np.log(mass, out=np.full(rows, -np.inf), where=possible) + power * math.log(2)
        quotients = np.divide(1.0 if weights is None else weights, mass, out=np.zeros(rows), where=possible)
        self._mantissas, exponents = np.frexp(quotients)
        self._exponents = np.where(possible, exponents - power, 0)
        self._plain = (
            np.ldexp(self._mantissas, self._exponents) if abs(self._exponents).max() < RANGE else None
        )

    def floats(self, value: Value, times: Array | None = None) -> Array:
        """Return the quotients as float64, perhaps `times` further entries."""
        array, note = value
        if times is None and note and self._plain is not None and isinstance(note[0], int) and not note[0]:
            return array * self._plain
        mantissas, exponents = self._parts(value)
        if times is not None:
            more, powers = np.frexp(times)
            mantissas, exponents = mantissas * more, exponents + powers
        # numpy scales by 32-bit exponents several times faster, and none beyond these changes a float.
        return np.ldexp(mantissas, exponents.clip(-4096, 4096).astype(np.int32))

    def row_sum(self, value: Value) -> tuple[Array, Array]:
        """Return the mantissas and the exponents of the sum of the quotients over the rows."""
        terms = wide.pack(*self._parts(value))
        top = terms["exponent"].max(axis=-1, keepdims=True)
        return wide.scaled(terms, top).sum(axis=-1, keepdims=True), top

    def _parts(self, value: Value) -> tuple[Array, Array]:
        packed = widen(*value)
        return packed["mantissa"] * self._mantissas, packed["exponent"] + self._exponents

"""Stand-ins for "any tensor", and checks of tensors, where the paper prints a formula and no numbers."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

import tnformal as tn
from paper_examples.checks import Check, agree, check
from paper_examples.report import describe

_ROOM = 120  # characters of a tensor that are still easy to compare by eye


def symbolic_array(letter: str, shape: Sequence[int]) -> NDArray[Any]:
    """An array with a symbol of its own at each index, so that an identity in it holds for all values.

    >>> symbolic_array("a", [1, 2]).tolist()
    [[a_0_0, a_0_1]]
    """
    import sympy

    # Variable refuses a length that no axis can have.
    lengths = [tn.Variable(f"axis {k} of {letter}", length).dimension for k, length in enumerate(shape)]
    return np.asarray(sympy.symarray(letter, tuple(lengths)), dtype=object)


def check_entries(formula: str, expected: dict[tuple[int, ...], Any], tensor: tn.Tensor) -> list[Check]:
    """Show the last entry in full, and count the entries that equal their expected value."""
    computed = dict(tensor.items())
    last = max(expected)
    equal = sum(agree(value, computed[state]) for state, value in expected.items())
    return [
        check(f"entry at {last}", expected[last], computed[last]),
        check(f"entries equal to {formula}", len(computed), equal),
    ]


def check_tensor(name: str, expected: tn.Tensor, computed: tn.Tensor) -> Check:
    """Show both tensors if they fit, and otherwise count the entries that agree."""
    computed = computed.transpose(expected.names)
    if max(len(describe(expected)), len(describe(computed))) <= _ROOM:
        return Check(name, expected, computed, expected.is_close(computed))
    pairs = zip(expected.values.flat, computed.values.flat, strict=True)
    equal = sum(bool(one == other) or tn.Tensor(one).is_close(tn.Tensor(other)) for one, other in pairs)
    return check(f"{name}: equal entries", expected.values.size, equal)

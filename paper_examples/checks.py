"""A check sets a value that the paper prints beside the one that tnformal computes."""

import math
from dataclasses import dataclass
from typing import Any

import tnformal as tn


@dataclass(frozen=True)
class Check:
    """One comparison.

    Where an erratum applies, `erratum` names it, `expected` is the corrected value, and `printed`
    is what the printed rule computes, or if `quoted`, a value that stands in the paper.
    """

    name: str
    expected: Any
    computed: Any
    ok: bool
    erratum: str | None = None
    printed: Any = None
    quoted: bool = False


def check(name: str, expected: Any, computed: Any, *, tolerance: float = 0.0) -> Check:
    """Compare exactly, symbolically, or to the given tolerance.

    >>> check("rank", 3, 1 + 2).ok, check("weight", 1.0986, math.log(3), tolerance=1e-6).ok
    (True, False)
    """
    return Check(name, expected, computed, agree(expected, computed, tolerance))


def misprint(
    name: str,
    erratum: str,
    printed: Any,
    corrected: Any,
    computed: Any,
    *,
    tolerance: float = 0.0,
    quoted: bool = False,
) -> Check:
    """Compare with the corrected value where the paper misprints a rule, or if `quoted`, a value."""
    return Check(name, corrected, computed, agree(corrected, computed, tolerance), erratum, printed, quoted)


def agree(expected: Any, computed: Any, tolerance: float = 0.0) -> bool:
    """Whether two numbers, expressions, tensors, or lists or dicts of them are the same."""
    if isinstance(expected, tn.Tensor) and isinstance(computed, tn.Tensor):
        return expected.is_close(computed, tolerance) if tolerance else expected == computed
    if isinstance(expected, dict) and isinstance(computed, dict):
        return expected.keys() == computed.keys() and all(
            agree(expected[k], computed[k], tolerance) for k in expected
        )
    if isinstance(expected, list | tuple) and isinstance(computed, list | tuple):
        same_length = len(expected) == len(computed)
        return same_length and all(agree(a, b, tolerance) for a, b in zip(expected, computed, strict=True))
    if hasattr(expected, "free_symbols") or hasattr(computed, "free_symbols"):
        return tn.Tensor(expected) == tn.Tensor(computed)
    return (
        math.isclose(expected, computed, rel_tol=0, abs_tol=tolerance)
        if tolerance
        else bool(expected == computed)
    )

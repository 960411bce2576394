"""What a command returns: the same answer for a program and for a reader."""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from tnformal.foundations import Tensor


@dataclass(frozen=True)
class Result:
    """`data` is printed under `--json`, and otherwise `lines`, which a generator need not build in vain.

    `ok` is false when a check failed. `paper_examples.terminal` lays out tables and paragraphs.
    """

    data: Mapping[str, Any]
    lines: Iterable[str]
    ok: bool = True


def to_json(data: Mapping[str, Any]) -> str:
    """Write strict JSON in ASCII. Fractions, expressions and infinities, which JSON lacks, become strings."""
    return json.dumps(_plain(data), indent=2, allow_nan=False)


def _plain(value: Any) -> Any:
    match value:
        case Tensor():
            return {"variables": list(value.names), "values": _plain(value.values)}
        case np.ndarray() | np.generic():
            return _plain(value.tolist())
        case None | int() | str():
            return value
        case float() if math.isfinite(value):
            return value
        case Fraction(denominator=1):
            return value.numerator
        case Mapping():
            return {str(key): _plain(item) for key, item in value.items()}
        case list() | tuple():
            return [_plain(item) for item in value]
        case set() | frozenset():
            return sorted(map(_plain, value), key=str)
    return str(value)

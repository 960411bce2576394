"""Example 10: graphical models are CompActNets of the identity statistic.

The computation network is then made of delta tensors, and the distribution is the activation, normalized.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.generic import check_tensor
from paper_examples.report import main
from tnformal.errors import InputError
from tnformal.foundations import CompActNet, Statistic

MAX_STATES = 1000
"""The encoding is written out as a square matrix of this size at most."""


def identity_statistic(dimensions: Sequence[int] = (2, 3)) -> Statistic:
    """The statistic whose heads Y0, Y1, ... repeat its arguments X0, X1, ..."""
    if not isinstance(dimensions, Sequence) or not all(isinstance(m, int) and m > 0 for m in dimensions):
        raise InputError(f"dimensions must be a list of positive integers, not {dimensions!r}")
    if math.prod(dimensions) > MAX_STATES:
        raise InputError(f"the dimensions {dimensions} give more than {MAX_STATES} states")
    arguments = [tn.Variable(f"X{k}", dimension) for k, dimension in enumerate(dimensions)]
    return Statistic.from_functions({f"Y{k}": _coordinate(k) for k in range(len(arguments))}, arguments)


def run(dimensions: Sequence[int] = (2, 3)) -> list[Check]:
    """Activate the identity on variables of these `dimensions` by a tensor with the entries 1, 2, 3, ..."""
    identity = identity_statistic(dimensions)
    size = math.prod(dimensions)
    activation = tn.Tensor(np.arange(1, size + 1).reshape(dimensions), identity.heads)
    delta = tn.Tensor(np.eye(size, dtype=int).reshape([*dimensions] * 2), identity.heads + identity.arguments)
    total = size * (size + 1) // 2
    scaled = total * CompActNet(identity, activation).distribution()
    return [
        check_tensor("the encoding is the identity tensor", delta, identity.encoding),
        check(f"{total} P is the activation", tn.Tensor(activation.values, identity.arguments), scaled),
    ]


def _coordinate(k: int) -> Callable[..., Any]:
    return lambda *state: state[k]


if __name__ == "__main__":
    main(run)

"""Evidence on a variable of a Markov network: an observed state, or a likelihood for each state."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from tnformal.engine import Array
from tnformal.errors import DimensionError, EntryError, UnknownNameError
from tnformal.foundations import Tensor, TensorNetwork, Variable


def read_evidence(variable: Variable, evidence: object) -> int | Array:
    """Return the position of an observed state, or the entries of a likelihood."""
    if isinstance(evidence, tuple):  # a tuple may be either
        with suppress(UnknownNameError):
            return variable.index(evidence)
    elif not isinstance(evidence, list | np.ndarray | Mapping | Tensor):
        return variable.index(evidence)
    if isinstance(evidence, Mapping):
        slices = [(weight, {variable.name: state}) for state, weight in evidence.items()]
        likelihood = Tensor.from_slices([variable], slices)
    else:
        likelihood = evidence if isinstance(evidence, Tensor) else Tensor(evidence, [variable])
    if list(TensorNetwork([likelihood], [variable]).variables) != list(likelihood.names):
        raise DimensionError(f"the likelihood of {variable.name!r} is a tensor on {list(likelihood.names)}")
    if len(likelihood.names) != 1 or not likelihood.is_nonnegative:
        raise EntryError(
            f"the likelihood of {variable.name!r} must be one non-negative number for each state"
        )
    return likelihood.values

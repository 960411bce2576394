"""Definition 5: the one-hot encoding of a state is the tensor that is 1 there and 0 elsewhere."""

from collections.abc import Mapping

from tnformal import engine
from tnformal.errors import InputError
from tnformal.foundations.tensor import Tensor
from tnformal.foundations.variable import State, Variable, variables_of


def one_hot(states: Mapping[Variable, State]) -> Tensor:
    """Encode a joint state, given as a mapping from variables to their states.

    >>> one_hot({Variable("A", 3): 1})
    Tensor([0, 1, 0], ['A'])
    """
    if not isinstance(states, Mapping):
        raise InputError(f"a one-hot encoding needs a mapping from variables to states, not {states!r}")
    axes = variables_of(list(states))
    values = engine.zeros([variable.dimension for variable in axes])
    values[tuple(variable.index(state) for variable, state in states.items())] = 1
    return Tensor(values, axes, outputs=axes)

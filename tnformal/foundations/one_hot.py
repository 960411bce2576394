"""Definition 5: the one-hot encoding of a state is the tensor that is 1 there and 0 elsewhere."""

from collections.abc import Mapping

from tnformal import engine
from tnformal.errors import InputError
from tnformal.foundations.tensor import Tensor
from tnformal.foundations.variable import State, Variable


def one_hot(states: Mapping[Variable, State]) -> Tensor:
    """Encode a joint state, given as a mapping from variables to their states.

    >>> one_hot({Variable("A", 3): 1})
    Tensor([0, 1, 0], ['A'])
    """
    for variable in states:
        if not isinstance(variable, Variable):
            raise InputError(f"a one-hot encoding needs the states of {variable!r}: pass a Variable, not a name")
    values = engine.zeros([variable.dimension for variable in states])
    values[tuple(variable.index(state) for variable, state in states.items())] = 1
    return Tensor(values, states, outputs=states)

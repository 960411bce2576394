"""Definition 6: the basis encoding of a function is the boolean tensor of its graph.

The labels of a variable's states are the paper's enumeration map, so any finite sets will do.
"""

import itertools
from collections.abc import Callable, Hashable, Sequence

from tnformal import engine
from tnformal.errors import DimensionError, InputError
from tnformal.foundations.arguments import require
from tnformal.foundations.tensor import Tensor
from tnformal.foundations.variable import State, Variable, ordered, variables_of


def basis_encoding(
    function: Callable[..., State], inputs: Sequence[Variable], outputs: Variable | Sequence[Variable]
) -> Tensor:
    """Encode `function` as a directed tensor with the axes `outputs`, then `inputs`.

    `function` takes a state of each input. It returns the state of a lone output variable, or a tuple of
    states when `outputs` is a sequence.

    >>> basis_encoding(lambda x: 1 - x, [Variable("X")], Variable("Y"))
    Tensor([[0, 1], [1, 0]], ['Y', 'X'])
    """
    require(function, Callable, "a function of the inputs")
    heads, inputs = variables_of(ordered(outputs)), variables_of(ordered(inputs))
    values = engine.zeros([variable.dimension for variable in (*heads, *inputs)])
    for index in itertools.product(*(range(variable.dimension) for variable in inputs)):
        arguments = tuple(variable.states[i] for variable, i in zip(inputs, index, strict=True))
        image = (function(*arguments),) if isinstance(outputs, Variable) else function(*arguments)
        if not isinstance(image, tuple | list) or len(image) != len(heads):
            raise DimensionError(f"the function maps {arguments} to {image!r}, not to {len(heads)} states")
        values[(*map(Variable.index, heads, image), *index)] = 1
    return Tensor(values, (*heads, *inputs), outputs=heads)


def image_variable(name: str, function: Callable[..., State], inputs: Sequence[Variable]) -> Variable:
    """Return a variable whose states are the values of `function`: sorted if they can be, else as met.

    >>> image_variable("Y", lambda a, b: a - b, [Variable("A"), Variable("B")]).states
    (-1, 0, 1)
    """
    require(function, Callable, f"a function for {name!r}")
    engine.require_room([variable.dimension for variable in inputs])
    image: dict[State, None] = {}
    for arguments in itertools.product(*(variable.states for variable in inputs)):
        value = function(*arguments)
        if not isinstance(value, Hashable) or value != value:
            raise InputError(f"{name!r} maps {arguments} to {value!r}, which cannot label a state")
        image[value] = None
    try:
        return Variable(name, sorted(image))
    except TypeError:
        return Variable(name, image)

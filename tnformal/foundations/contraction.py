"""Definition 3: a contraction multiplies the tensors of a network and sums out all but the open variables."""

from collections.abc import Mapping, Sequence

from tnformal import engine
from tnformal.errors import DimensionError
from tnformal.foundations.network import TensorNetwork, Tensors, as_network
from tnformal.foundations.tensor import Tensor, trusted_tensor
from tnformal.foundations.variable import Names, Variable, by_name, first_repeat, listed, names_of


def contract(tensors: Tensors, keep: Names = ()) -> Tensor:
    """Contract `tensors` to one tensor whose axes are `keep`, in that order.

    Integers and fractions give an exact result. Floats that leave the range of float64 come back as
    `mpmath.mpf`, and a sum of floats that cancels can lose its small terms. An open variable that lies in no
    tensor must be given as a `Variable`.

    >>> contract([Tensor([1, 2], ["A"]), Tensor([[1, 0], [3, 4]], ["A", "B"])], ["B"])
    Tensor([7, 8], ['B'])
    """
    network = as_network(tensors)
    variables, names = with_open_variables(network, keep)
    problem, _ = as_problem(network.tensors, variables, names)
    return trusted_tensor(engine.contract(problem), tuple([variables[name] for name in names]))


def as_problem(
    tensors: Sequence[Tensor], variables: Mapping[str, Variable], keep: Sequence[str] = ()
) -> tuple[engine.Problem, dict[str, int]]:
    """Return the contraction as the engine takes it, and the label that each name gets there."""
    labels = {name: label for label, name in enumerate(variables)}
    label_of = labels.__getitem__
    problem = engine.Problem(
        [tensor.values for tensor in tensors],
        [tuple(map(label_of, tensor.names)) for tensor in tensors],
        [len(variable.states) for variable in variables.values()],
        tuple([labels[name] for name in keep]),
        states={},
    )
    return problem, labels


def contract_support(tensors: Tensors, keep: Names = ()) -> Tensor:
    """Return 1 where the contraction of the tensors' supports is not 0, and 0 elsewhere.

    For non-negative tensors this is the support of their contraction. It costs no big integers: the float
    arithmetic never rounds a positive sum to 0.
    """
    network = as_network(tensors)
    supports = [
        trusted_tensor(tensor.support().values.astype(float), tensor.variables) for tensor in network.tensors
    ]
    return contract(TensorNetwork(supports, network.variables.values()), keep).support()


def with_open_variables(network: TensorNetwork, keep: Names) -> tuple[dict[str, Variable], tuple[str, ...]]:
    """Return the variables of `network` and `keep` together, and the names in `keep`."""
    wanted = listed(keep)
    opened = [item if isinstance(item, Variable) else network.variable(item) for item in wanted]
    names = names_of(wanted)
    if len(set(names)) < len(names):
        raise DimensionError(f"variable {first_repeat(names)!r} is left open twice")
    return by_name([*network.variables.values(), *opened]), names

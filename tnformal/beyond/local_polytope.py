"""Local polytope: tensors that each choose their own best entry bound the best weight, however it is shifted.

A shift moves a positive vector from a variable into a tensor, and changes no state's weight. Between such
bounds and the best weight lies the value of a linear program, whose whole solutions are the possible states.
"""

from collections.abc import Mapping

from tnformal.engine import Entry, divide
from tnformal.errors import HypothesisError
from tnformal.foundations import Tensor, contract
from tnformal.foundations.hypergraph import EdgeKey
from tnformal.foundations.network import Tensors
from tnformal.probabilistic import MarkovNetwork


def shifted(tensors: Tensors, shifts: Mapping[EdgeKey, list[Tensor]]) -> list[Tensor]:
    """Multiply each tensor by its positive vectors, and add for each variable a vector that undoes them."""
    network = MarkovNetwork(tensors).network
    undoing = {name: [Tensor([1] * v.dimension, [v])] for name, v in network.variables.items()}
    for key, vectors in shifts.items():
        for vector in vectors:
            if len(vector.names) != 1 or vector.names[0] not in network[key].names or not vector.is_positive:
                raise HypothesisError(f"a shift of {key!r} must be a positive vector on one of its variables")
            undoing[vector.names[0]].append(vector.map(lambda entry: divide(1, entry)))
    moved = [contract([tensor, *shifts.get(key, [])], tensor.names) for key, tensor in network.items()]
    return [*moved, *(contract(vectors, [name]) for name, vectors in undoing.items())]


def relaxed_bound(tensors: Tensors, shifts: Mapping[EdgeKey, list[Tensor]]) -> Entry:
    """Return an upper bound on the weight of every state: the product of the shifted tensors' maxima.

    >>> pair = {"one": Tensor([4, 1], ["A"]), "other": Tensor([1, 2], ["A"])}
    >>> shifts = {"one": [Tensor([1, 2], ["A"])], "other": [Tensor([2, 1], ["A"])]}
    >>> print(relaxed_bound(pair, {}), relaxed_bound(pair, shifts))
    8 4
    """
    maxima = [Tensor(max(tensor.values.ravel().tolist())) for tensor in shifted(tensors, shifts)]
    return contract(maxima).item()  # a plain product of floats could underflow to 0, which is no bound

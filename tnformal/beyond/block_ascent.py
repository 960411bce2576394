"""Block ascent: giving some variables their best joint state, with the others fixed, never lowers the weight.

Only the slices that hold a variable of the block matter, so a step costs what the block's own width costs.
"""

from collections.abc import Mapping

from tnformal.foundations import TensorNetwork
from tnformal.foundations.network import Tensors
from tnformal.foundations.variable import Names, State, names_of
from tnformal.probabilistic import MarkovNetwork


def block_step(tensors: Tensors, state: Mapping[str, State], block: Names) -> dict[str, State]:
    """Return the best joint state that agrees outside `block` with `state`, whose weight must be positive.

    >>> from tnformal import Tensor
    >>> pair, start = [Tensor([[2, 1], [1, 3]], ["A", "B"])], {"A": 0, "B": 0}
    >>> block_step(pair, start, ["A"]), block_step(pair, start, ["A", "B"])
    ({'A': 0, 'B': 0}, {'A': 1, 'B': 1})
    """
    return {**state, **MarkovNetwork(block_slices(tensors, state, block)).most_probable()}


def block_slices(tensors: Tensors, state: Mapping[str, State], block: Names) -> TensorNetwork:
    """Return the tensors that hold a variable of `block`, with all other variables fixed as in `state`."""
    network = MarkovNetwork(tensors).network
    free = {name: network.variable(name) for name in names_of(block)}
    slices = [
        tensor.slice({name: state[name] for name in tensor.names if name not in free})
        for tensor in network.tensors
        if not free.keys().isdisjoint(tensor.names)
    ]
    return TensorNetwork(slices, free.values())

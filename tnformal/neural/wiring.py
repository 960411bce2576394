"""Which edge of a directed hypergraph feeds which: the part of Definition 17 that concerns only arrows."""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import TypeAlias

from tnformal.errors import HypothesisError, abridged
from tnformal.foundations.hypergraph import EdgeKey
from tnformal.foundations.tensor import Tensor

Arrows: TypeAlias = Mapping[EdgeKey, tuple[Sequence[str], Sequence[str]]]
"""For each edge, its incoming and its outgoing nodes."""


def inputs_of(tensor: Tensor) -> tuple[str, ...]:
    """Return the incoming variables of a directed tensor."""
    return tuple(name for name in tensor.names if name not in tensor.outputs)


def arrows_of(tensors: Mapping[EdgeKey, Tensor]) -> Arrows:
    """Return the directed hypergraph that `tensors` decorate."""
    return {key: (inputs_of(tensor), tensor.outputs) for key, tensor in tensors.items()}


def feeding_edges(arrows: Arrows) -> dict[EdgeKey, tuple[EdgeKey, ...]]:
    """Return, for each edge, the edges that produce its inputs. Refuse a node that is produced twice."""
    producer: dict[str, EdgeKey] = {}
    for key, (_, outputs) in arrows.items():
        for node in outputs:
            if node in producer:
                raise HypothesisError(
                    f"node {node!r} is an output of both edge {producer[node]!r} and edge {key!r}; "
                    "only one edge may produce it"
                )
            producer[node] = key
    return {
        key: tuple(dict.fromkeys(producer[node] for node in inputs if node in producer))
        for key, (inputs, _) in arrows.items()
    }


def feeding_order(feeding: Mapping[EdgeKey, Sequence[EdgeKey]]) -> list[EdgeKey]:
    """Order the edges so that each follows those that feed it. Refuse a cycle."""
    try:
        return list(TopologicalSorter(feeding).static_order())
    except CycleError as error:
        cycle = abridged(error.args[1], " -> ")
        raise HypothesisError(f"the edges {cycle} feed each other; the hypergraph must be acyclic") from None

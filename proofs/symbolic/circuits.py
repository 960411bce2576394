"""All functions between a few bits, and all decomposition hypergraphs made of them."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from proofs.symbolic.shapes import subsets
from proofs.symbolic.tables import Index, binary
from tnformal.neural import Neuron


@dataclass(frozen=True)
class Lookup:
    """A function of bits, given by its image of each state in order."""

    images: tuple[Index, ...]

    def __call__(self, *bits: int) -> Index:
        return self.images[sum(bit << place for place, bit in enumerate(reversed(bits)))]


def lookups(inputs: int, outputs: int) -> list[Lookup]:
    """List all functions from `inputs` bits to `outputs` bits."""
    images = itertools.product((0, 1), repeat=outputs)
    return [Lookup(table) for table in itertools.product(images, repeat=2**inputs)]


def circuits(nodes: int, reads: int) -> Iterator[tuple[Neuron, ...]]:
    """Yield the neurons of each decomposition hypergraph. Its inputs come first, then each edge's outputs."""
    names = [f"X{number}" for number in range(nodes)]

    def extensions(neurons: tuple[Neuron, ...], used: int) -> Iterator[tuple[Neuron, ...]]:
        for scope, end in itertools.product(subsets(names[:used], 1, reads), range(used + 1, nodes + 1)):
            for function in lookups(len(scope), end - used):
                longer = (*neurons, Neuron(function, binary(scope), binary(names[used:end])))
                yield longer
                yield from extensions(longer, end)

    for inputs in range(1, nodes):
        for neurons in extensions((), inputs):
            # With an input that no edge reads, it is a hypergraph of fewer inputs again.
            if {node.name for neuron in neurons for node in neuron.inputs} >= set(names[:inputs]):
                yield neurons

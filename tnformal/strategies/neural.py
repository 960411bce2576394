"""Strategies for Section 4: neurons and decomposition hypergraphs."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from hypothesis import strategies as st

from tnformal.foundations.variable import State, Variable
from tnformal.neural import DecompositionHypergraph, Neuron
from tnformal.strategies.arguments import reads_lists, require_range
from tnformal.strategies.foundations import variable_lists


@dataclass
class _Lookup:
    """A function that shows its table when a test fails."""

    table: dict[tuple[State, ...], State]

    def __call__(self, *arguments: State) -> State:
        return self.table[arguments]


@reads_lists
@st.composite
def neurons(draw: st.DrawFn, inputs: Sequence[Variable], outputs: Sequence[Variable]) -> Neuron:
    """Neurons with any function from `inputs` to `outputs`. The function returns a tuple."""
    images = st.sampled_from(list(itertools.product(*(node.states for node in outputs))))
    table = {arguments: draw(images) for arguments in itertools.product(*(node.states for node in inputs))}
    return Neuron(_Lookup(table), inputs, outputs)


@st.composite
def decomposition_hypergraphs(
    draw: st.DrawFn,
    *,
    min_neurons: int = 1,
    max_neurons: int = 4,
    max_inputs: int = 3,
    max_fan_in: int = 3,
    max_fan_out: int = 2,
    max_dimension: int = 3,
    max_states: int = 400,
) -> DecompositionHypergraph:
    """Decomposition hypergraphs with the inputs `X0`, `X1`, ... and the neurons `e0`, `e1`, ..., shuffled.

    A neuron reads any earlier nodes, or none. So there are constants, skip connections, and overlaps of
    several nodes. Dimensions are cut so that there are at most `max_states` joint states of all nodes.
    """
    require_range("neurons", min_neurons, max_neurons, least=1)
    require_range("inputs", 0, max_inputs)
    require_range("fan_in", 0, max_fan_in)
    for what, most in ("fan_out", max_fan_out), ("dimension", max_dimension), ("states", max_states):
        require_range(what, 1, most)
    nodes: list[Variable] = []
    room = max_states

    def add_nodes(prefix: str, count: int) -> list[Variable]:
        nonlocal room
        for _ in range(count):
            [drawn] = draw(variable_lists(max_size=1, max_dimension=min(max_dimension, room)))
            room //= drawn.dimension
            nodes.append(Variable(f"{prefix}{len(nodes)}", drawn.states))
        return nodes[len(nodes) - count :]

    add_nodes("X", draw(st.integers(min(1, max_inputs), max_inputs)))
    fan_ins = st.sampled_from([*range(1, max_fan_in + 1), *range(max_fan_in, -1, -1)])
    edges = []
    for k in range(draw(st.integers(min_neurons, max_neurons))):
        inputs = draw(st.permutations(nodes[::-1]))[: draw(fan_ins)]
        outputs = add_nodes("Y", draw(st.integers(1, max_fan_out)))
        edges.append((f"e{k}", draw(neurons(inputs, outputs))))
    return DecompositionHypergraph(dict(draw(st.permutations(edges))))

"""Definition 17: a decomposition hypergraph wires small functions, without a cycle, into a large one."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

from tnformal.errors import DimensionError, HypothesisError, InputError, unknown_name
from tnformal.foundations.arguments import is_collection, keyed, require
from tnformal.foundations.hypergraph import EdgeKey
from tnformal.foundations.variable import (
    State,
    Variable,
    by_name,
    first_repeat,
    listed,
    names_of,
)
from tnformal.neural.wiring import feeding_edges, feeding_order


@dataclass(frozen=True, init=False)
class Neuron:
    """A directed hyperedge with its activation function.

    `function` takes a state of each input. As for `basis_encoding`, it returns the state of a lone output
    variable, or a tuple of states when `outputs` is a sequence.

    >>> half_adder = Neuron(lambda a, b: (a ^ b, a & b), map(Variable, "AB"), map(Variable, "SC"))
    >>> half_adder(1, 1)
    (0, 1)
    """

    function: Callable[..., State]
    inputs: tuple[Variable, ...]
    outputs: tuple[Variable, ...]
    returns_tuple: bool

    def __init__(
        self,
        function: Callable[..., State],
        inputs: Variable | Iterable[Variable],
        outputs: Variable | Iterable[Variable],
    ) -> None:
        object.__setattr__(self, "function", function)
        object.__setattr__(self, "inputs", _variables(inputs))
        object.__setattr__(self, "outputs", _variables(outputs))
        object.__setattr__(self, "returns_tuple", not isinstance(outputs, Variable))
        if not callable(function):
            raise InputError(f"a neuron's first argument is its function, not {function!r}")
        if not self.outputs:
            raise HypothesisError(f"the neuron on {list(names_of(self.inputs))} needs at least one output")
        if (repeated := first_repeat(names_of(self.outputs + self.inputs))) is not None:
            raise DimensionError(f"node {repeated!r} occurs twice in one neuron")

    def __call__(self, *arguments: State) -> tuple[State, ...]:
        """Return the state of each output, given one for each input."""
        if len(arguments) != len(self.inputs):
            raise DimensionError(
                f"a neuron needs a state of each of {list(names_of(self.inputs))}, not {arguments}"
            )
        image = self.function(*arguments) if self.returns_tuple else (self.function(*arguments),)
        if not isinstance(image, tuple | list) or len(image) != len(self.outputs):
            wanted = list(names_of(self.outputs))
            raise DimensionError(
                f"a neuron maps {arguments} to {image!r}, not to a state of each of {wanted}"
            )
        return tuple(map(_label, self.outputs, image))


@dataclass(frozen=True, init=False, repr=False, eq=False)
class DecompositionHypergraph:
    """Neurons, in any order, such that no node is produced twice and none depends on itself.

    Calling it gives the composition function. Neurons given as a list have the keys 0, 1, ...

    Attributes
    ----------
    neurons
        The neurons by key, each after those that feed it.
    nodes
        The variables by name.
    inputs
        The nodes that no neuron produces, in order of appearance.
    outputs
        The nodes that no neuron reads, in order of appearance.

    Examples
    --------
    >>> x, h, y = map(Variable, "XHY")
    >>> graph = DecompositionHypergraph([Neuron(max, [x, h], y), Neuron(lambda x: 1 - x, [x], h)])
    >>> graph({"X": 1}), graph.node_values({"X": 1})
    ({'Y': 1}, {'X': 1, 'H': 0, 'Y': 1})
    """

    neurons: Mapping[EdgeKey, Neuron]
    nodes: Mapping[str, Variable]
    inputs: tuple[Variable, ...]
    outputs: tuple[Variable, ...]

    def __init__(self, neurons: Mapping[EdgeKey, Neuron] | Iterable[Neuron]) -> None:
        given = _keyed(neurons)
        nodes = _nodes(given)
        arrows = {key: (names_of(neuron.inputs), names_of(neuron.outputs)) for key, neuron in given.items()}
        read = {name for inputs, _ in arrows.values() for name in inputs}
        produced = {name for _, outputs in arrows.values() for name in outputs}
        ordered = {key: given[key] for key in feeding_order(feeding_edges(arrows))}
        object.__setattr__(self, "neurons", MappingProxyType(ordered))
        object.__setattr__(self, "nodes", MappingProxyType(nodes))
        object.__setattr__(self, "inputs", tuple(v for v in nodes.values() if v.name not in produced))
        object.__setattr__(self, "outputs", tuple(v for v in nodes.values() if v.name not in read))

    def node_values(self, state: Mapping[str, State]) -> dict[str, State]:
        """Evaluate every node function at a state of the inputs."""
        values = input_state(self, state)
        for neuron in self.neurons.values():
            image = neuron(*(values[node.name] for node in neuron.inputs))
            values.update(zip(names_of(neuron.outputs), image, strict=True))
        return values

    def __call__(self, state: Mapping[str, State]) -> dict[str, State]:
        """Evaluate the composition function: the state of the outputs at a state of the inputs."""
        values = self.node_values(state)
        return {name: values[name] for name in names_of(self.outputs)}

    def __repr__(self) -> str:
        return f"<DecompositionHypergraph of {len(self.neurons)} neurons on {len(self.nodes)} nodes>"


def input_state(graph: DecompositionHypergraph, state: Mapping[str, State]) -> dict[str, State]:
    """Return `state` in the order of the inputs, and refuse it unless it gives a state to exactly those."""
    require(graph, DecompositionHypergraph, "a DecompositionHypergraph")
    if not isinstance(state, Mapping):
        raise InputError(f"expected a mapping from the names of the inputs to states, not {state!r}")
    inputs = by_name(graph.inputs)
    for name in state:
        if name not in inputs:
            raise unknown_name("input", name, inputs)
    for name in inputs:
        if name not in state:
            raise InputError(f"the input {name!r} has no state; every input needs one")
    return {name: _label(node, state[name]) for name, node in inputs.items()}


def _label(node: Variable, state: State) -> State:
    return node.states[node.index(state)]


def _variables(nodes: Variable | Iterable[Variable]) -> tuple[Variable, ...]:
    found: tuple[Any, ...] = listed(nodes) if is_collection(nodes) else (nodes,)
    if isinstance(nodes, set | frozenset) or not all(isinstance(node, Variable) for node in found):
        raise InputError(f"a neuron needs ordered Variable objects, which know their states, not {nodes!r}")
    return found


def _keyed(neurons: Mapping[EdgeKey, Neuron] | Iterable[Neuron]) -> dict[EdgeKey, Neuron]:
    found = keyed(neurons, "expected a list or a mapping of neurons", order=_outputs_text)
    for key, neuron in found.items():
        if not isinstance(neuron, Neuron):
            raise InputError(f"edge {key!r} holds a {type(neuron).__name__}, not a Neuron")
    return found


def _outputs_text(neuron: object) -> str:
    return repr(getattr(neuron, "outputs", neuron))


def _nodes(neurons: Mapping[EdgeKey, Neuron]) -> dict[str, Variable]:
    # Stricter than a network: functions see the labels, so a numbered node cannot stand for a labelled one.
    nodes: dict[str, Variable] = {}
    for key, neuron in neurons.items():
        for node in neuron.inputs + neuron.outputs:
            if nodes.setdefault(node.name, node) != node:
                raise DimensionError(f"edge {key!r} has {node}, but an earlier edge has {nodes[node.name]}")
    return nodes

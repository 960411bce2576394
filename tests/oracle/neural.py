"""Section 4 by brute force. Of a neuron it reads `inputs`, `outputs` and a `function` to tuples."""

import itertools

from tests.oracle import core


def names(nodes):
    return [node.name for node in nodes]


def free_nodes(neurons):
    """The states of the nodes that nothing produces, and of those that nothing reads."""
    read = {node.name: node.states for neuron in neurons for node in neuron.inputs}
    produced = {node.name: node.states for neuron in neurons for node in neuron.outputs}
    inputs = {name: states for name, states in read.items() if name not in produced}
    return inputs, {name: states for name, states in produced.items() if name not in read}


def node_value(neurons, name, state):
    """The node function of Definition 17, by its recursion."""
    for neuron in neurons:
        if name in names(neuron.outputs):
            image = neuron.function(*(node_value(neurons, node.name, state) for node in neuron.inputs))
            return image[names(neuron.outputs).index(name)]
    return state[name]


def node_values(neurons, wanted, state):
    return {name: node_value(neurons, name, state) for name in wanted}


def encoding(neurons, order):
    """The table of the composition function's basis encoding, with its keys in `order`."""
    inputs, outputs = free_nodes(neurons)
    return {
        tuple(joint[name] for name in order): int(
            node_values(neurons, outputs, joint).items() <= joint.items()
        )
        for joint in core.assignments(inputs | outputs)
    }


def directions(network):
    """The pairs in which the receiver holds an output of the sender."""
    pairs = itertools.permutations(network, 2)
    return {(a, b) for a, b in pairs if set(network[a].outputs) & set(network[b].names)}

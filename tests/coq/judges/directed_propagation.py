"""Algorithm 2 under a random schedule. Coq reads the neurons' tables, not their basis encodings."""

from itertools import product

from hypothesis import strategies as st

from tests.coq.judging import Judge
from tests.coq.terms import Numbering, applied, graph_of
from tests.coq.traces import SCHEDULE, SEEDS, positions, trace
from tnformal.strategies import decomposition_hypergraphs

CALL = """from tnformal.neural import Neuron, directed_propagation, evaluation_network
graph = tn.neural.DecompositionHypergraph(
    {key: Neuron(lambda *row, rows=rows: rows[row], ins, outs) for key, (ins, outs, rows) in neurons.items()}
)
network = evaluation_network(graph, state)
result = list(directed_propagation(network, schedule=schedule()))"""


@st.composite
def inputs(draw):
    """Each neuron is its inputs, its outputs and its table, and follows those that feed it."""
    graph = draw(decomposition_hypergraphs())
    neurons = {
        key: (n.inputs, n.outputs, {row: n(*row) for row in product(*(node.states for node in n.inputs))})
        for key, n in graph.neurons.items()
    }
    state = {node.name: draw(st.sampled_from(node.states)) for node in graph.inputs}
    return {"neurons": neurons, "state": state, "seed": draw(SEEDS)}


def arguments(case):
    numbering, values, gates = Numbering(case.graph.nodes.values()), dict(case.state), []
    for ins, outs, rows in case.neurons.values():
        image = rows[tuple(values[node.name] for node in ins)]
        values.update(zip((node.name for node in outs), image, strict=True))
        gates.append(
            applied("Gate", numbering.numbers(ins), numbering.numbers(outs), graph_of(rows, ins, outs))
        )

    def point(state):
        return [node.index(state[node.name]) if node.name in state else 0 for node in numbering.variables]

    number = positions(case.neurons)
    for key in case.network.keys() - case.neurons.keys():
        number[key] = len(gates) + numbering.names.index(*case.network[key].names)
    return numbering.dims, gates, point(case.state), point(values), trace(case.result, number, numbering)


def nontrivial(case):
    """A neuron that has inputs tells another one of several states."""
    reading = {key for key, (ins, _, _) in case.neurons.items() if ins}
    return any(message.sender in reading and message.tensor.values.size > 1 for message in case.result)


def skips(case):
    """A neuron reads an input and an output of another."""
    wires = [(set(ins), set(outs)) for ins, outs, _ in case.neurons.values()]
    return any(read & ins and read & outs for (read, _), (ins, outs) in product(wires, wires))


JUDGE = Judge(
    checker="TnFormal.judge_directed_propagation.check_directed_propagation",
    inputs=inputs(),
    call=SCHEDULE + CALL,
    arguments=arguments,
    nontrivial=nontrivial,
    kinds={
        "skip connection": skips,
        "constant neuron": lambda case: any(not ins for ins, _, _ in case.neurons.values()),
    },
    mistakes=("Algorithm 2 as printed", "belief propagation that hears one neighbor only"),
)

"""Errata B6, C8 and C9: functions and formulas as networks."""

from collections.abc import Iterator

import tnformal as tn
from paper_examples.errata.comparison import Comparison
from paper_examples.ex13_integer_sum import adder
from paper_examples.ex15_formula_tensor import FORMULA
from paper_examples.ex18_syntactic_network import direct_encoding, printed_network
from tnformal.foundations import basis_encoding
from tnformal.logical import syntactic_network
from tnformal.neural import DecompositionHypergraph, Neuron, function_network


def printed_adder(base: int, digits: int) -> list[tn.Tensor]:
    """Return the cores of the printed edges: the first, the middle and the last, each with a carry bit."""

    def core(k: int, carries: list[str], carry: str) -> tn.Tensor:
        inputs = [*map(tn.Variable, carries), tn.Variable(f"X{k}", base), tn.Variable(f"X~{k}", base)]
        outputs = [tn.Variable(f"Y{k}", base), tn.Variable(carry)]
        return basis_encoding(lambda *summands: divmod(sum(summands), base)[::-1], inputs, outputs)

    middle = [core(k, [f"Z{k - 1}"], f"Z{k}") for k in range(1, digits - 1)]
    return [core(0, [], "Z0"), *middle, core(digits - 1, [f"Z{digits - 2}"], f"Y{digits}")]


def ends_of_the_adder() -> Iterator[Comparison]:
    """B6: the top digit has m states, of which the last carry uses 2; and one digit would get two edges."""
    base, digits = 3, 2
    graph = adder(base, digits)
    ends = [variable.name for variable in graph.outputs + graph.inputs]
    yield Comparison(
        question=f"For m = {base} and d = {digits}, how many entries has the contracted network?",
        reading="the last carry keeps its two states, and is not taken for a digit",
        printed=tn.contract(printed_adder(base, digits), ends).values.size,
        corrected=tn.contract(function_network(graph), ends).values.size,
        right=base ** (3 * digits + 1),
        source="the example's m^(3d+1)",
    )
    base, digits = 2, 1
    yield Comparison(
        question=f"For m = {base} and d = {digits}, how many nodes have the edges?",
        printed=len(tn.TensorNetwork(printed_adder(base, digits)).variables),
        corrected=len(adder(base, digits).nodes),
        right=4 * digits,
        source="the example's 4d",
    )


def activated_head() -> Iterator[Comparison]:
    """C8: the vector on the head removes the states at which the formula is false."""
    yield Comparison(
        question=f"How many ones has the right side of the diagram for {FORMULA}?",
        printed=tn.contract(printed_network(FORMULA)).item(),
        corrected=tn.contract(syntactic_network(FORMULA)).item(),
        right=int(direct_encoding(FORMULA).values.sum()),
        source="its left side",
    )


def removable_edge() -> Iterator[Comparison]:
    """C9: the induction needs an edge to remove, and the printed condition may leave none."""
    x = tn.Variable("X")
    graph = DecompositionHypergraph({name: Neuron(int, [x], tn.Variable(name)) for name in "AB"})
    neurons = graph.neurons

    def read_by_others(key: object) -> set[tn.Variable]:
        return {node for other in neurons if other != key for node in neurons[other].inputs}

    def can_go(key: object) -> bool:
        rest = DecompositionHypergraph({other: neurons[other] for other in neurons if other != key})
        states = [{"X": state} for state in x.states]
        return all(rest.node_values(state).items() <= graph.node_values(state).items() for state in states)

    yield Comparison(
        question="Of the edges X -> A and X -> B, which may the induction remove?",
        printed={key for key in neurons if read_by_others(key).isdisjoint(neurons[key].inputs)},
        corrected={key for key in neurons if read_by_others(key).isdisjoint(neurons[key].outputs)},
        right=set(filter(can_go, neurons)),
        source="evaluating what is left",
    )

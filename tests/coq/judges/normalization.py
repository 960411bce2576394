"""`normalize`, with entries of both signs and slices of sum 0."""

from hypothesis import strategies as st

from tests.coq.judging import Judge
from tests.coq.terms import Numbering
from tnformal import TensorNetwork, contract
from tnformal.strategies import hypergraphs, networks, variable_lists


@st.composite
def inputs(draw):
    drawn = draw(networks(hypergraphs(list("ABC"), min_edges=2, max_edges=4)))
    network = TensorNetwork(drawn, draw(variable_lists(min_size=0, max_size=1, prefix="F")))
    names = draw(st.permutations(list(network.variables)))
    kept, given = draw(st.sampled_from([(1, 1), (1, 0), (2, 1), (1, 2), (2, 0), (0, 1)]))
    return {"network": network, "keep": names[:kept], "given": names[kept : kept + given]}


def arguments(case):
    numbering = Numbering(case.network.variables.values())
    keep, given = numbering.numbers(case.keep), numbering.numbers(case.given)
    return numbering.dims, numbering.tables(case.network.tensors), keep, given, numbering.table(case.result)


def nontrivial(case):
    """The result is not uniform."""
    return len(set(case.result.values.flat)) > 1


JUDGE = Judge(
    checker="TnFormal.judge_normalization.check_normalization",
    inputs=inputs(),
    call="result = tn.normalize(network, keep, given)",
    arguments=arguments,
    nontrivial=nontrivial,
    kinds={
        "slice of sum 0": lambda case: nontrivial(case) and 0 in contract(case.network, case.given).values,
        "negative entry": lambda case: min(case.result.values.flat) < 0,
    },
    mistakes=("normalization that ignores the condition", "normalization that leaves a slice of sum 0"),
)

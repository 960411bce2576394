"""`contract`, on networks whose nodes may lie in no tensor."""

from hypothesis import strategies as st

from tests.coq.judging import Judge
from tests.coq.terms import Numbering
from tnformal import TensorNetwork
from tnformal.strategies import networks, variable_lists


@st.composite
def inputs(draw):
    drawn = draw(networks())
    free = draw(variable_lists(min_size=0, max_size=2, prefix="F"))
    network = TensorNetwork(drawn, free)
    names = draw(st.permutations(list(network.variables)))
    return {"network": network, "keep": names[: draw(st.integers(0, 3))]}


def arguments(case):
    numbering = Numbering(case.network.variables.values())
    tables = numbering.tables(case.network.tensors)
    return numbering.dims, tables, numbering.numbers(case.keep), numbering.table(case.result)


def free(case):
    """The variables of several states that lie in no tensor."""
    held = {name for tensor in case.network.tensors for name in tensor.names}
    return {name for name, variable in case.network.variables.items() if variable.dimension > 1} - held


def nontrivial(case):
    """Two tensors share a variable that is summed, and the result is not all zero."""
    closed = [v for v in case.network.variables.values() if v.dimension > 1 and v.name not in case.keep]
    shared = any(sum(v in tensor.variables for tensor in case.network.tensors) > 1 for v in closed)
    return shared and any(case.result.values.flat)


JUDGE = Judge(
    checker="TnFormal.judge_contraction.check_contraction",
    inputs=inputs(),
    call="result = tn.contract(network, keep)",
    arguments=arguments,
    nontrivial=nontrivial,
    kinds={
        "summed variable in no tensor": lambda case: nontrivial(case) and bool(free(case) - {*case.keep}),
        "open variable in no tensor": lambda case: nontrivial(case) and bool(free(case) & {*case.keep}),
    },
    mistakes=("contraction that adds 1 to some results", "contraction that forgets variables in no tensor"),
)

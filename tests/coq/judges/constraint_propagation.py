"""Algorithm 3 under a random schedule, on networks with many zeros and on networks with signs."""

from hypothesis import strategies as st

from tests.coq.judging import Judge
from tests.coq.terms import Numbering
from tests.coq.traces import SCHEDULE, SEEDS, positions, trace
from tnformal.strategies import constraint_networks, networks


def arguments(case):
    numbering = Numbering(case.network.variables.values())
    messages = trace(case.result, positions(case.network), numbering)
    return numbering.dims, numbering.tables(case.network.tensors), messages


def nontrivial(case):
    """There are three edges, and a message rules out some states but not all."""
    return len(case.network) > 2 and any(set(m.tensor.values.flat) == {0, 1} for m in case.result)


def is_revised(case):
    """Some direction carries two different messages."""
    last = {(m.sender, m.receiver): m.tensor for m in case.result}
    return any(m.tensor != last[m.sender, m.receiver] for m in case.result)


def is_signed(case):
    return bool(case.result) and not all(tensor.is_nonnegative for tensor in case.network.tensors)


JUDGE = Judge(
    checker="TnFormal.judge_constraint_propagation.check_constraint_propagation",
    inputs=st.fixed_dictionaries({"network": constraint_networks() | networks(), "seed": SEEDS}),
    call=SCHEDULE + "result = list(tn.logical.constraint_propagation(network, schedule=schedule()))",
    arguments=arguments,
    nontrivial=nontrivial,
    kinds={
        "revised message": is_revised,
        "negative entry": is_signed,
        "contradiction": lambda case: any(not any(m.tensor.values.flat) for m in case.result),
    },
    mistakes=(
        "constraint propagation that keeps only positive entries",
        "constraint propagation that keeps only the best supported states",
    ),
)

"""Algorithm 1 under a random schedule: its messages, and the local marginals of Theorem 3."""

from collections import Counter

from hypothesis import strategies as st

from tests.coq.judging import Judge
from tests.coq.terms import Numbering
from tests.coq.traces import SCHEDULE, SEEDS, positions, trace
from tnformal.probabilistic.tree_propagation import paths_from, tree_neighbors
from tnformal.strategies import tree_networks

CALL = """messages = list(tn.probabilistic.tree_propagation(network, schedule=schedule()))
result = messages, tn.probabilistic.local_marginals(network, schedule=schedule())"""


def arguments(case):
    (messages, marginals), network = case.result, case.network
    numbering, number = Numbering(network.variables.values()), positions(network)
    certificate = [number[key] for key in paths_from(next(iter(network)), tree_neighbors(network.hypergraph))]
    beliefs = numbering.tables(marginals[key] for key in network)
    return (
        numbering.dims,
        numbering.tables(network.tensors),
        certificate,
        trace(messages, number, numbering),
        beliefs,
    )


def nontrivial(case):
    """Some message is made from another, and some message has two different entries."""
    return len(case.network) > 2 and any(len(set(m.tensor.values.flat)) > 1 for m in case.messages)


def branches(case):
    return nontrivial(case) and max(Counter(message.sender for message in case.messages).values()) > 2


JUDGE = Judge(
    checker="TnFormal.judge_tree_propagation.check_tree_propagation",
    inputs=st.fixed_dictionaries({"network": tree_networks(), "seed": SEEDS}),
    call=SCHEDULE + CALL,
    arguments=arguments,
    nontrivial=nontrivial,
    kinds={
        "edge with three neighbors": branches,
        "message on two variables": lambda case: any(len(m.tensor.names) > 1 for m in case.messages),
    },
    mistakes=(
        "belief propagation that echoes the receiver's message",
        "belief propagation that hears one neighbor only",
    ),
)

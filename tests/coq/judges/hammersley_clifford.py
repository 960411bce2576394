"""`markov_factors`: the factors that it returns, and its refusals."""

import itertools

from hypothesis import strategies as st

from tests.coq.judging import Judge
from tests.coq.terms import Numbering, some
from tnformal import normalize
from tnformal.errors import HypothesisError
from tnformal.foundations import Hypergraph
from tnformal.strategies import clique_capturing_hypergraphs, tensors, variable_lists
from tnformal.strategies.foundations import POSITIVE_ENTRIES


@st.composite
def inputs(draw):
    """A distribution with factors on the edges, and perhaps on a pair that shares no edge."""
    drawn = draw(variable_lists(min_size=2, max_size=3, min_dimension=2, max_dimension=2))
    drawn += draw(variable_lists(max_size=1, prefix="W"))
    variables = {variable.name: variable for variable in drawn}
    ring = Hypergraph(itertools.pairwise([*variables, drawn[0].name]))
    graphs = clique_capturing_hypergraphs(list(variables))
    graph = draw(graphs | st.just(ring) if len(drawn) > 3 else graphs)
    strangers = [(a, b) for a, b in itertools.combinations(variables, 2) if b not in graph.neighbors(a)]
    scopes = [*graph.edges.values(), *draw(st.permutations(strangers))[: draw(st.sampled_from([0, 1, 0]))]]
    factors = [draw(tensors([variables[v] for v in scope], entries=POSITIVE_ENTRIES)) for scope in scopes]
    reference = {variable.name: draw(st.sampled_from(variable.states)) for variable in drawn}
    return {"joint": normalize(factors, draw(st.permutations(drawn))), "graph": graph, "reference": reference}


def refused(case):
    return isinstance(case.result, HypothesisError)


def arguments(case):
    numbering = Numbering(case.joint.variables)
    edges = [numbering.numbers(scope) for scope in case.graph.edges.values()]
    factors = None if refused(case) else some(numbering.tables(case.result.tensors))
    return numbering.dims, edges, numbering.table(case.joint), factors


def nontrivial(case):
    """There are factors, of which two are not constant, and no edge holds all variables."""
    if refused(case) or any(len(scope) == len(case.joint.names) for scope in case.graph.edges.values()):
        return False
    return sum(len(set(factor.values.flat)) > 1 for factor in case.result.tensors) > 1


JUDGE = Judge(
    checker="TnFormal.judge_hammersley_clifford.check_markov_factors",
    inputs=inputs(),
    call="result = tn.probabilistic.markov_factors(joint, graph, reference)",
    arguments=arguments,
    nontrivial=nontrivial,
    kinds={"refused": refused},
    refusals=(HypothesisError,),
    mistakes=(
        "Hammersley-Clifford that counts shared terms twice",
        "Hammersley-Clifford that factors any distribution",
    ),
)

"""`basis_encoding`, of any function between the states of a few variables."""

import itertools

from hypothesis import strategies as st

from tests.coq.judging import Judge
from tests.coq.terms import Numbering, graph_of
from tnformal.strategies import variable_lists


def joint_states(variables):
    return list(itertools.product(*(variable.states for variable in variables)))


@st.composite
def inputs(draw):
    sources = draw(variable_lists(min_size=0, max_size=3))
    heads = draw(variable_lists(max_size=2, prefix="Y"))
    images = {state: draw(st.sampled_from(joint_states(heads))) for state in joint_states(sources)}
    return {"sources": sources, "heads": heads, "images": images}


def arguments(case):
    numbering = Numbering([*case.sources, *case.heads])
    sources, heads = numbering.numbers(case.sources), numbering.numbers(case.heads)
    graph = graph_of(case.images, case.sources, case.heads)
    return numbering.dims, sources, heads, graph, numbering.table(case.result)


JUDGE = Judge(
    checker="TnFormal.judge_encoding.check_encoding",
    inputs=inputs(),
    call="result = tn.foundations.basis_encoding(lambda *state: images[state], sources, heads)",
    arguments=arguments,
    nontrivial=lambda case: len(set(case.images.values())) > 1,
    kinds={"several inputs and outputs": lambda case: min(len(case.sources), len(case.heads)) > 1},
    mistakes=("basis encoding that numbers the images in sorted order",),
)

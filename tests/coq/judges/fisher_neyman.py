"""`factorize`: the activation and the base measure that it returns, and its refusals."""

import itertools

from tests.coq.judging import Judge
from tests.coq.terms import Numbering, graph_of, some
from tnformal.errors import HypothesisError
from tnformal.strategies import parametric_models


def images(statistic):
    """Read the function from its cores, of which each has one head and then all the arguments."""
    values = [{state[1:]: state[0] for state, entry in core.items() if entry} for core in statistic.cores]
    states = itertools.product(*(variable.states for variable in statistic.arguments))
    return {state: tuple(value[state] for value in values) for state in states}


def refused(case):
    return isinstance(case.result, HypothesisError)


def arguments(case):
    sample, heads = case.statistic.arguments, case.statistic.heads
    numbering = Numbering([*sample, *heads, case.parameter])
    parts = [numbering.numbers(part) for part in (sample, heads, [case.parameter])]
    graph = graph_of(images(case.statistic), sample, heads)
    factors = None if refused(case) else some(tuple(numbering.tables(case.result)))
    return numbering.dims, *parts, graph, numbering.table(case.joint), factors


def nontrivial(case):
    """There are factors, and the statistic is neither constant nor one-to-one."""
    values = images(case.statistic).values()
    return not refused(case) and 1 < len(set(values)) < len(values)


JUDGE = Judge(
    checker="TnFormal.judge_fisher_neyman.check_factorization",
    inputs=parametric_models().map(lambda model: model._asdict()),
    call="result = tn.probabilistic.factorize(joint, statistic, parameter)",
    arguments=arguments,
    nontrivial=nontrivial,
    kinds={
        "refused": refused,
        "impossible sample": lambda case: nontrivial(case) and 0 in case.result.base_measure.values,
    },
    refusals=(HypothesisError,),
    mistakes=(
        "Fisher-Neyman with the likelihood for the posterior",
        "Fisher-Neyman that takes any statistic for sufficient",
    ),
)

"""Coq rejects a trace that is no run of its algorithm, also where each number in it is right."""

from fractions import Fraction

import pytest

from tests.coq.judging import claim_of, judges, rejected
from tests.coq.pasting import IMPORTS, python
from tests.coq.test_judges import build  # noqa: F401
from tnformal import Tensor, TensorNetwork, Variable
from tnformal.logical import parse

JUDGES = judges()
A, B, C = map(Variable, "ABC")
CHAIN = TensorNetwork([Tensor([0, 2], [A]), Tensor([[1, 3], [4, 0]], [A, B]), Tensor([5, 7], [B])])
FLIP = {(0,): (1,), (1,): (0,)}

INPUTS = {
    "tree_propagation": {"network": CHAIN, "seed": 0},
    "constraint_propagation": {"network": CHAIN, "seed": 0},
    "directed_propagation": {
        "neurons": {"first": ((A,), (B,), FLIP), "second": ((B,), (C,), FLIP)},
        "state": {"A": 1},
        "seed": 0,
    },
    "moment_matching": {
        "formulas": [parse("a or b"), parse("a"), parse("b and c")],
        "means": [Fraction(1), Fraction(1, 2), Fraction(1, 4)],
        "atoms": ["a", "b", "c"],
        "sweeps": 2,
    },
}

# Each is Python that runs after the judge's own call.
FORGERIES = {
    "tree_propagation": {
        "sent before it was ready": "messages.reverse()",
        "sent twice": "messages.append(messages[-1])",
        "never sent": "messages.pop()",
        "belief off by a factor": "result[1][0] = result[1][0].map(lambda entry: 2 * entry)",
    },
    "constraint_propagation": {
        "ended while a direction waits": "result.pop()",
        "sent though it does not wait": "result.append(result[-1])",
    },
    "directed_propagation": {
        "sent before it was ready": "result.reverse()",
        "never sent": "result.pop()",
        "of another input": "state['A'] = 0",
    },
    "moment_matching": {
        "wrong hard value": "result[0] = replace(result[0], model=replace(result[0].model, hard={0: 0}))",
        "step left out": "del result[-1]",
        "ended early": "sweeps += 1",
        "went past the limit": "sweeps -= 1",
        "activation not set": "result[-1] = replace(result[-1], model=result[-2].model)",
        "marginal off by a factor": (
            "result[1] = replace(result[1], marginal=result[1].marginal.map(lambda entry: 2 * entry))"
        ),
    },
}
FORGED = [(name, forgery) for name in FORGERIES for forgery in FORGERIES[name]]


def claim(name, afterwards=""):
    lines = [f"{key} = {python(value)}" for key, value in INPUTS[name].items()]
    source = [IMPORTS, "from dataclasses import replace", *lines, JUDGES[name].call, afterwards]
    made = claim_of(JUDGES[name], "\n".join(source))
    assert made.term, made.error
    return made


@pytest.fixture(scope="module")
def accepted(build):  # noqa: F811
    claims = {name: claim(name) for name in INPUTS}
    claims |= {(name, forgery): claim(name, FORGERIES[name][forgery]) for name, forgery in FORGED}
    refuted = {made.term for made in rejected(build, list(claims.values()))}
    return {key: made.term not in refuted for key, made in claims.items()}


@pytest.mark.parametrize(("name", "forgery"), FORGED)
def test_coq_accepts_a_run_and_rejects_its_forgery(accepted, name, forgery):
    assert accepted[name]
    assert not accepted[name, forgery]

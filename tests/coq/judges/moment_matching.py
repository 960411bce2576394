"""Algorithm 4 with exact means: the hard values, each marginal and activation, and where the sweeps end."""

from fractions import Fraction

import sympy
from hypothesis import strategies as st

from tests.coq.judges.entailment import ATOMS as ALL_ATOMS
from tests.coq.judges.entailment import syntax
from tests.coq.judging import Judge
from tests.coq.terms import applied, some
from tests.oracle import hybrid
from tnformal.strategies import learning_problems

ATOMS = ALL_ATOMS[:3]

# The run is left before its own limit, at which it would warn.
CALL = """from itertools import takewhile
from sympy import Rational
steps = tn.hybrid.moment_matching(formulas, list(map(Rational, means)), atoms=atoms, tolerance=0)
result = list(takewhile(lambda step: step.sweep <= sweeps, steps))"""


@st.composite
def inputs(draw):
    formulas, columns = draw(learning_problems(ATOMS))
    means = [Fraction(mean) for mean in hybrid.means(formulas, columns)]
    return {"formulas": formulas, "means": means, "atoms": ATOMS, "sweeps": draw(st.sampled_from([2, 3, 1]))}


def exact(number):
    """Anything but a rational number is an error, a float too."""
    rational = sympy.sympify(number)
    return Fraction(rational.p, rational.q)


def step_term(step):
    activations = [exact(sympy.exp(weight)) for weight in step.model.weights]
    return applied("Step", step.position, *map(exact, step.marginal.values.tolist()), activations)


def arguments(case):
    (start, *steps), formulas = case.result, list(map(syntax, case.formulas))
    hard = [some(start.model.hard[k] == 1) if k in start.model.hard else None for k in range(len(formulas))]
    swept = steps[-1].sweep if steps else 1
    return len(ATOMS), formulas, case.means, case.sweeps, swept, hard, list(map(step_term, steps))


def nontrivial(case):
    """There are several formulas, and a weight moves."""
    return len(case.formulas) > 1 and any(case.result[-1].model.weights)


def rests_and_moves(case):
    """The first sweep leaves one soft weight at 0 and moves another, and a second sweep follows."""
    firsts = [step.model.weights[step.position] == 0 for step in case.result if step.sweep == 1]
    return case.sweeps > 1 and set(firsts) == {True, False}


def interacts(case):
    """The weights still move after the first sweep."""
    return len({step.model.weights for step in case.result if step.sweep > 1}) > 1


JUDGE = Judge(
    checker="TnFormal.judge_moment_matching.check_moment_matching",
    inputs=inputs(),
    call=CALL,
    arguments=arguments,
    nontrivial=nontrivial,
    kinds={
        "hard rule": lambda case: nontrivial(case) and bool(case.result[0].model.hard),
        "weights that interact": interacts,
        "one weight rests": rests_and_moves,
        "early end": lambda case: 0 < case.result[-1].sweep < case.sweeps,
    },
    mistakes=(
        "moment matching that ignores the hard rules",
        "moment matching that stops once one weight rests",
    ),
)

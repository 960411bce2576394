"""`entails` and `contradicts`. Coq reads the formulas' syntax, not the tensors that the library makes."""

from hypothesis import strategies as st

from tests.coq.judging import Judge
from tests.coq.terms import applied
from tnformal.strategies import entailment_questions

ATOMS = list("abcde")
CONSTRUCTORS = {"not": "Not", "and": "And", "or": "Or", "xor": "Xor", "->": "Implies", "<->": "Iff"}


def syntax(formula):
    parts = [syntax(argument) for argument in formula.arguments]
    match formula.connective:
        case "atom":
            return applied("Atom", ATOMS.index(formula.name))
        case "true" | "false":
            return applied("Constant", formula.connective == "true")
        case "exactly_one":
            return applied("ExactlyOne", parts)
    return applied(CONSTRUCTORS[formula.connective], *parts)


@st.composite
def inputs(draw):
    base, goal = draw(entailment_questions(ATOMS))
    return {"base": base, "goal": goal}


def nontrivial(case):
    """The knowledge base has several formulas and a model, and the goal is a further, compound formula."""
    compound = bool(case.goal.arguments)
    return len(case.base) > 1 and not all(case.result) and compound and case.goal not in case.base


JUDGE = Judge(
    checker="TnFormal.judge_entailment.check_entailment",
    inputs=inputs(),
    call="result = tn.entails(base, goal), tn.logical.contradicts(base, goal)",
    arguments=lambda case: (len(ATOMS), list(map(syntax, case.base)), syntax(case.goal), *case.result),
    nontrivial=nontrivial,
    kinds={
        "entailed": lambda case: case.result == (True, False),
        "contradicted": lambda case: case.result == (False, True),
        "open": lambda case: case.result == (False, False),
        "no model": lambda case: case.result == (True, True),
    },
    mistakes=("entailment that asks for one shared model", "entailment that drops a formula"),
)

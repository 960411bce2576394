"""The probability of a formula, in any kind of model and under any kind of evidence."""

from tnformal.engine import Entry
from tnformal.errors import ZeroProbabilityError
from tnformal.hybrid import Rules
from tnformal.hybrid.rules.verdicts import require_consistent
from tnformal.logical.questions import probability_of, split_evidence
from tnformal.logical.syntax.formula import FormulaLike, as_formula
from tnformal.probabilistic.evidence import Evidence
from tnformal.probabilistic.markov_network import Model, as_markov_network


def probability(model: Model, formula: FormulaLike, given: Evidence = None) -> Entry:
    """Return the probability that a formula holds. `tnformal infer --query` calls this.

    Integers and fractions in the model give a fraction. A float may round to 1; `entails` decides whether
    a formula is certain.

    Parameters
    ----------
    model
        A `MarkovNetwork` with any evidence that it has, a `HybridLogicNetwork`, `Rules` or a `Fit`.
    formula
        Its atoms are `NAME=STATE`, or the name of a variable whose two states say false and true.
    given
        Whatever `MarkovNetwork.given` takes, formulas that hold, or a list that mixes these.

    Raises
    ------
    UnknownNameError
        If the model lacks a variable or a state that is named.
    ZeroProbabilityError
        If no possible state agrees with the evidence.

    Examples
    --------
    >>> from tnformal import parse_rules
    >>> rules = parse_rules("rain -> wet")
    >>> probability(rules, "rain"), probability(rules, "rain", given={"wet": "yes"})
    (Fraction(1, 3), Fraction(1, 2))
    """
    network, asked = as_markov_network(model), as_formula(formula)
    observations, conditions = split_evidence(given, network.variables)
    try:
        return probability_of(network.given(observations), asked, conditions)
    except ZeroProbabilityError:
        if isinstance(model, Rules):
            require_consistent(model, model.name)
        raise

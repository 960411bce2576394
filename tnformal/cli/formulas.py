"""Formulas that a command line asks about a model, whose atoms name the states of its variables."""

from collections.abc import Mapping

from tnformal.cli.evidence import parse_observation
from tnformal.errors import InputError, ZeroProbabilityError, unknown_name
from tnformal.foundations import Tensor, Variable
from tnformal.foundations.variable import HelperName, State
from tnformal.logical import Formula, FormulaSyntaxError, head, parse, syntactic_network
from tnformal.logical.syntax.notation import quote
from tnformal.numerals import truth_value
from tnformal.probabilistic.markov_network import MarkovNetwork


def parse_argument(text: str, argument: str) -> Formula:
    """Read a formula. An error names the argument, since its line is none of a file."""
    try:
        return parse(text)
    except FormulaSyntaxError as error:
        error.args = (f"{argument}, {error}",)
        raise


def indicators(formula: Formula, variables: Mapping[str, Variable]) -> dict[str, Tensor]:
    """Return for each atom the core that computes it from the variable that it speaks of."""
    cores = {}
    for atom in formula.atoms:
        variable, meant = _meaning(atom, variables)
        rows = [[(state == meant) == value for state in variable.states] for value in (False, True)]
        cores[atom] = Tensor(rows, [HelperName(atom, ("query", atom)), variable])
    return cores


def probability(model: MarkovNetwork, formula: Formula) -> float:
    """Return the probability of the formula under the model's evidence, by one contraction."""
    cores = indicators(formula, model.variables)
    connectives = [
        core.rename({name: cores[name].names[0] for name in core.names if name in cores})
        for core in syntactic_network(formula).tensors
    ]
    network = model.network
    tensors = [*network.tensors, *model.evidence, *cores.values(), *connectives]
    try:
        return float(MarkovNetwork(tensors, network.variables.values()).marginal(head(formula)).values[1])
    except ZeroProbabilityError:
        if model.evidence:
            raise ZeroProbabilityError("the evidence has probability 0 in this model") from None
        raise


def _meaning(atom: str, variables: Mapping[str, Variable]) -> tuple[Variable, State]:
    """Return the variable and the state at which the atom holds."""
    if atom in variables:
        variable = variables[atom]
        states = {truth_value(str(state)): state for state in variable.states}
        if variable.dimension == 2 and states.keys() == {0, 1}:
            return variable, states[1]
        example = quote(f"{atom}={variable.states[0]}")
        raise InputError(f"the variable {atom!r} is not true or false; name a state, as in {example}")
    if "=" not in atom:
        raise unknown_name("atom", atom, variables)
    name, seen = parse_observation(atom, variables)
    if isinstance(seen, list):
        raise InputError(f"the atom {atom!r} names a likelihood, not a state")
    return variables[name], seen

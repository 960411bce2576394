"""From any description of a Hybrid Logic Network to its rules."""

from tnformal.errors import EntryError
from tnformal.hybrid.hybrid_logic_network import HybridModel, as_hybrid_network
from tnformal.hybrid.rules.rule import Rule
from tnformal.hybrid.rules.rules_file import Rules
from tnformal.logical.syntax.formula import atom, atom_names


def rules_of(model: HybridModel) -> Rules:
    """Return rules as they are, those of a fit, or rules with the distribution of a network.

    >>> from tnformal import HybridLogicNetwork
    >>> print(rules_of(HybridLogicNetwork(["a or b", "a"], hard={0: 0}, weights=[0, 2], atoms="c")), end="")
    not (a or b)
    2.0: a
    0.0: c
    """
    if isinstance(own := getattr(model, "rules", model), Rules):
        return own
    network, rules = as_hybrid_network(model), []
    for k, (formula, weight) in enumerate(zip(network.formulas, network.weights, strict=True)):
        if k in network.hard:
            rules.append(Rule(formula if network.hard[k] else ~formula, hard=True))
        elif getattr(weight, "free_symbols", None):
            raise EntryError(f"the weight of {formula.label} is {weight}; a rule's weight must be a number")
        else:
            rules.append(Rule(formula, weight=float(weight)))
    mentioned = set(atom_names(network.formulas))
    free = [Rule(atom(name), weight=0.0) for name in network.atoms if name not in mentioned]
    return Rules().decided([*rules, *free])

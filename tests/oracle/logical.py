"""Section 5 by brute force. Of a formula, the oracle reads only `connective`, `arguments` and `name`."""

import itertools

MEANINGS = {
    "true": lambda: True,
    "false": lambda: False,
    "not": lambda a: not a,
    "and": lambda a, b: a and b,
    "or": lambda a, b: a or b,
    "xor": lambda a, b: a != b,
    "->": lambda a, b: b if a else True,
    "<->": lambda a, b: a == b,
    "exactly_one": lambda *values: sum(values) == 1,
}


def value(formula, state):
    """The formula's value, 0 or 1, at `{atom: 0 or 1}`."""
    if formula.connective == "atom":
        return int(state[formula.name])
    return int(MEANINGS[formula.connective](*(value(argument, state) for argument in formula.arguments)))


def tree(formula):
    """The syntax tree as nested tuples."""
    return (formula.connective, formula.name, *map(tree, formula.arguments))


def nodes(formula):
    """Every node of the syntax tree, from left to right, repeats included."""
    return [formula, *(node for argument in formula.arguments for node in nodes(argument))]


def atoms(*formulas):
    return list(
        dict.fromkeys(n.name for formula in formulas for n in nodes(formula) if n.connective == "atom")
    )


def states(names):
    return [dict(zip(names, bits, strict=True)) for bits in itertools.product((0, 1), repeat=len(names))]


def table(formulas, names):
    """The truth table of the conjunction of a list of formulas, with keys in the order of `names`."""
    return {tuple(s.values()): int(all(value(formula, s) for formula in formulas)) for s in states(names)}


def models(formulas, names):
    return {state for state, true in table(formulas, names).items() if true}


def encoding(formulas, names):
    """The basis encoding of a list of formulas: keys are their values, then the state of `names`."""
    return {
        (*values, *state.values()): int(list(values) == [value(formula, state) for formula in formulas])
        for values in itertools.product((0, 1), repeat=len(formulas))
        for state in states(names)
    }


def entails(base, formula):
    names = atoms(*base, formula)
    return models(base, names) <= models([formula], names)


def contradicts(base, formula):
    names = atoms(*base, formula)
    return models(base, names).isdisjoint(models([formula], names))

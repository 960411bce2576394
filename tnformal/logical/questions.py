"""Formulas asked of a Markov network: what their atoms say of its variables, and their probability."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from numbers import Integral
from typing import Any

import numpy as np

from tnformal.engine import Entry, divide, is_zero
from tnformal.errors import InputError, UnknownNameError, ZeroProbabilityError, warn
from tnformal.foundations import Tensor, Variable, contract
from tnformal.foundations.variable import HelperName
from tnformal.logical.knowledge_base import knowledge_base
from tnformal.logical.syntactic_network import head, syntactic_network
from tnformal.logical.syntax.formula import Formula, atom, atom_names, parse, subformulas
from tnformal.logical.syntax.notation import quote
from tnformal.logical.syntax.parsing import FormulaSyntaxError
from tnformal.probabilistic.evidence import Evidence, parts_of
from tnformal.probabilistic.markov_network import MarkovNetwork, masses
from tnformal.probabilistic.spelling import is_column, read_item, truth_states, unknown_variable


def meaning(name: str, variables: Mapping[str, Variable]) -> tuple[Variable, int]:
    """Return the variable that an atom speaks of, and the position of the state at which it holds."""
    if name in variables:
        variable = variables[name]
        if (truths := truth_states(variable)) is None:
            example = quote(f"{name}={variable.states[0]}")
            raise InputError(f"the variable {name!r} is not true or false; name a state, as in {example}")
        return variable, variable.index(truths[1])
    if "=" not in name:
        raise unknown_variable(name, variables, "atom")
    variable, seen = read_item(name, variables)
    if not isinstance(seen, int):
        raise InputError(f"the atom {name!r} names a likelihood, not a state")
    return variable, seen


def split_evidence(given: Evidence, variables: Mapping[str, Variable]) -> tuple[list[Any], list[Formula]]:
    """Tell observations from formulas. A text that reads as `NAME=STATE` is an observation."""
    items = [item for part in parts_of(given) for item in _with_formulas_apart(part, variables)]
    parts = [_as_text_reads(item, variables) if isinstance(item, str) else item for item in items]
    return [p for p in parts if not isinstance(p, Formula)], [p for p in parts if isinstance(p, Formula)]


def probability_of(model: MarkovNetwork, formula: Formula, conditions: Sequence[Formula] = ()) -> Entry:
    """Return the formula's probability under the model's evidence and the conditions, by one contraction."""
    indicators = {}
    for name in atom_names([formula, *conditions]):
        variable, position = meaning(name, model.variables)
        if (variable.name, variable.states, position) != (name, (0, 1), 1):
            rows = [[(k == position) == value for k in range(variable.dimension)] for value in (False, True)]
            indicators[name] = Tensor(rows, [HelperName(name, ("query", name)), variable])
    # The model may have nodes for the same subformulas. They are shared, as their atoms are its own.
    cores = [
        core.rename({name: indicators[name].names[0] for name in core.names if name in indicators})
        for core in syntactic_network(formula).tensors + knowledge_base(conditions).tensors
    ]
    weights = masses(model, [*indicators.values(), *cores], head(formula))
    if is_zero(total := contract(weights).item()):
        if not conditions:
            raise model._no_mass()
        facts = " and ".join(condition.label for condition in conditions)
        raise ZeroProbabilityError(f"the evidence has probability 0: no possible state satisfies {facts}")
    return divide(weights.values.item(1), total)


def fair_coins(formulas: Sequence[Formula], variables: Mapping[str, Variable]) -> list[Variable]:
    """Return a free variable for each atom that speaks of none of `variables`, and warn: it may be a slip."""
    coins = []
    for name in atom_names(formulas):
        try:
            meaning(name, variables)
        except UnknownNameError as error:
            if name.rpartition("=")[0] in variables:
                raise
            warn(f"{error} (no rule has {quote(name)}, so it counts as a fair coin)")
            coins.append(Variable(name))
    return coins


def in_atoms(formula: Formula, names: Iterable[str]) -> Formula:
    """Where the model's variables are the atoms `names`, write `F=1` as `F`, and `F=no` as `not F`."""
    variables, built = {name: Variable(name) for name in names}, dict[Formula, Formula]()
    for node in subformulas([formula]):
        built[node] = Formula(node.connective, [built[part] for part in node.arguments], node.name)
        if "=" in node.name:
            with suppress(InputError):
                variable, value = meaning(node.name, variables)
                built[node] = atom(variable.name) if value else ~atom(variable.name)
    return built[formula]


def _with_formulas_apart(part: Any, variables: Mapping[str, Variable]) -> list[Any]:
    """Take out the formulas that a mapping calls true or false, or that a series holds under other names."""
    if isinstance(part, Mapping):
        cells, formulas = {}, []
        for key, value in part.items():
            is_truth = isinstance(value, Integral | np.bool_) and value in (0, 1)
            if is_truth and (formula := _compound(key, variables)) is not None:
                formulas.append(formula if value else ~formula)
            else:
                cells[key] = value
        return [cells, *formulas] if cells else formulas
    if hasattr(part, "items") and getattr(part, "ndim", None) == 1:
        is_row = any(is_column(str(key), variables) for key, _ in part.items())
        if not is_row and all(isinstance(value, str | Formula) for value in part):
            return list(part)
    return [part]


def _compound(key: Any, variables: Mapping[str, Variable]) -> Formula | None:
    if isinstance(key, str) and not is_column(key, variables):
        with suppress(FormulaSyntaxError):
            key = parse(key)
    return key if isinstance(key, Formula) and key.arguments else None


def _as_text_reads(text: str, variables: Mapping[str, Variable]) -> str | Formula:
    with suppress(InputError):
        read_item(text, variables)
        return text
    try:
        return parse(text)
    except FormulaSyntaxError:
        if text.partition("=")[0].strip() in variables:
            return text  # it is meant as an observation, and is refused as one
        raise

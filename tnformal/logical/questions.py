"""Formulas asked of a Markov network: what their atoms say of its variables, and their probability."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from numbers import Integral
from typing import Any

import numpy as np

from tnformal.comparisons import Comparison, by_column, numbers_of
from tnformal.engine import Entry, divide, is_zero
from tnformal.errors import InputError, UnknownNameError, ZeroProbabilityError, abridged, warn
from tnformal.foundations import Tensor, Variable, contract
from tnformal.foundations.variable import HelperName
from tnformal.logical.knowledge_base import knowledge_base
from tnformal.logical.syntactic_network import head, syntactic_network
from tnformal.logical.syntax.formula import Formula, atom, atom_names, parse, substituted
from tnformal.logical.syntax.new_thresholds import readings
from tnformal.logical.syntax.notation import quote
from tnformal.logical.syntax.parsing import FormulaSyntaxError
from tnformal.probabilistic.evidence import Evidence, parts_of, read_evidence
from tnformal.probabilistic.markov_network import MarkovNetwork, masses
from tnformal.probabilistic.spelling import (
    comparisons_of,
    is_column,
    read_item,
    same_cut,
    truth_states,
    unknown_variable,
)

_ROUNDING = 1e-12  # by which two contractions of one probability in floats may differ


def meaning(name: str, variables: Mapping[str, Variable]) -> tuple[Variable, int]:
    """Return the variable that an atom speaks of, and the position of the state at which it holds."""
    if name in variables:
        variable = variables[name]
        if (truths := truth_states(variable)) is None:
            example = quote(f"{name}={variable.states[0]}")
            raise InputError(f"the variable {name!r} is not true or false; name a state, as in {example}")
        return variable, variable.index(truths[1])
    if isinstance(name, Comparison):
        if not comparisons_of(name.column, variables):
            raise unknown_variable(name, variables, "atom")
        return same_cut(name, variables)
    if "=" not in name:
        raise unknown_variable(name, variables, "atom")
    variable, seen = read_item(name, variables)
    if not isinstance(seen, int):
        raise InputError(f"the atom {name!r} names a likelihood, not a state")
    return variable, seen


def split_evidence(
    given: Evidence, variables: Mapping[str, Variable], *, new_atoms: bool = False
) -> tuple[list[Any], list[Formula]]:
    """Tell observations from formulas. A text that reads as `NAME=STATE` is an observation.

    With `new_atoms`, a key that names no variable and is called true or false is a formula too.
    """
    items = [item for part in parts_of(given) for item in _with_formulas_apart(part, variables, new_atoms)]
    parts = [_as_text_reads(item, variables) if isinstance(item, str) else item for item in items]
    return [p for p in parts if not isinstance(p, Formula)], [p for p in parts if isinstance(p, Formula)]


def probability_of(model: MarkovNetwork, formula: Formula, conditions: Sequence[Formula] = ()) -> Entry:
    """Return the formula's probability under the model's evidence and the conditions.

    That is one contraction, unless there are thresholds that the model lacks. Then the extremes must agree.
    """
    found = []
    for asked, *facts in readings([formula, *conditions], model.variables, model._numbers):
        weights = _masses_of(model, asked, facts)
        if not is_zero(total := contract(weights).item()):
            found.append(divide(weights.values.item(1), total))
    if not found:
        if not conditions:
            raise model._no_mass()
        listed = " and ".join(condition.label for condition in conditions)
        raise ZeroProbabilityError(f"the evidence has probability 0: no possible state satisfies {listed}")
    if not all(_agree(found[0], other) for other in found[1:]):
        raise _left_open(found, [formula, *conditions], model.variables)
    return found[0]


def tied_to(model: MarkovNetwork, formulas: Sequence[Formula], cores: Iterable[Tensor]) -> list[Tensor]:
    """Return the cores of the formulas, with each atom tied to the state of the model that it speaks of."""
    indicators = {}
    for name in atom_names(formulas):
        variable, position = meaning(name, model.variables)
        if (variable.name, variable.states, position) != (name, (0, 1), 1):
            rows = [[(k == position) == value for k in range(variable.dimension)] for value in (False, True)]
            indicators[name] = Tensor(rows, [HelperName(name, ("query", name)), variable])
    # The model may have nodes for the same subformulas. They are shared, as their atoms are its own.
    renamed = (
        core.rename({name: indicators[name].names[0] for name in core.names if name in indicators})
        for core in cores
    )
    return [*indicators.values(), *renamed]


def require_meanings(formulas: Sequence[Formula], variables: Mapping[str, Variable]) -> None:
    """Refuse an atom that speaks of none of the variables."""
    for formula in formulas:
        for name in unrelated(formula, variables):
            meaning(name, variables)


def fair_coins(formulas: Sequence[Formula], variables: Mapping[str, Variable]) -> list[Variable]:
    """Return a free variable for each atom that speaks of none of `variables`, and warn: it may be a slip."""
    coins = []
    for name in dict.fromkeys(name for formula in formulas for name in unrelated(formula, variables)):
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
    variables, meanings = {name: Variable(name) for name in names}, {}
    for name in formula.atoms:
        with suppress(InputError):
            variable, value = meaning(name, variables)
            meanings[name] = atom(variable.name) if value else ~atom(variable.name)
    return substituted([formula], meanings)[0]


def unrelated(formula: Formula, names: Collection[str]) -> list[str]:
    """Return the atoms of a formula that are neither among `names`, nor ordered against any of them."""
    ordered = _on_compared([formula], names)
    return [name for name in formula.atoms if name not in names and name not in ordered]


def _agree(one: Entry, other: Entry) -> bool:
    return math.isclose(one, other, rel_tol=_ROUNDING) if isinstance(one, float) else is_zero(one - other)


def _left_open(found: Sequence[Entry], formulas: Sequence[Formula], known: Collection[str]) -> InputError:
    new = [
        name for name in atom_names(formulas) if name not in known and name in _on_compared(formulas, known)
    ]
    span = "is open"
    if not any(getattr(value, "free_symbols", None) for value in found):
        span = f"may be anything from {float(min(found)):.6g} to {float(max(found)):.6g}"
    return InputError(
        f"the probability of {formulas[0].label} {span}, since no rule has {abridged(new, ', ')}; "
        "ask with the model's own thresholds, or give the column's number as evidence"
    )


def _on_compared(formulas: Sequence[Formula], known: Iterable[str]) -> set[str]:
    """Return the atoms that speak of the number in a column which some `known` atom compares."""
    names, columns = atom_names(formulas), by_column(known)
    return {a for column in columns for a in (*comparisons_of(column, names), *numbers_of(column, names))}


def _masses_of(model: MarkovNetwork, formula: Formula, conditions: Sequence[Formula]) -> Tensor:
    cores = syntactic_network(formula).tensors + knowledge_base(conditions).tensors
    return masses(model, tied_to(model, [formula, *conditions], cores), head(formula))


def _with_formulas_apart(part: Any, variables: Mapping[str, Variable], new_atoms: bool) -> list[Any]:
    """Take out the formulas that a mapping calls true or false, or that a series holds under other names."""
    if isinstance(part, Mapping):
        cells, formulas = {}, []
        for key, value in part.items():
            is_truth = isinstance(value, Integral | np.bool_) and value in (0, 1)
            if is_truth and (formula := _as_key_reads(key, variables, new_atoms)) is not None:
                formulas.append(formula if value else ~formula)
            else:
                cells[key] = value
        return [cells, *formulas] if cells else formulas
    if hasattr(part, "items") and getattr(part, "ndim", None) == 1:
        is_row = any(is_column(str(key), variables) for key, _ in part.items())
        if not is_row and all(isinstance(value, str | Formula) for value in part):
            return list(part)
    return [part]


def _as_key_reads(key: Any, variables: Mapping[str, Variable], new_atoms: bool) -> Formula | None:
    if isinstance(key, str) and not is_column(key, variables):
        with suppress(FormulaSyntaxError):
            key = parse(key)
    if not isinstance(key, Formula):
        return None
    return key if new_atoms or key.arguments or isinstance(key.name, Comparison) else None


def _as_text_reads(text: str, variables: Mapping[str, Variable]) -> str | Formula:
    with suppress(InputError):
        read_evidence(text, variables)
        return text
    try:
        return parse(text)
    except FormulaSyntaxError:
        if text.partition("=")[0].strip() in variables:
            return text  # it is meant as an observation, and is refused as one
        raise

"""Reading the parameters of Definition 21: a value for each formula, however the two are paired."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from typing import Any

from tnformal.engine import Entry
from tnformal.errors import DimensionError, EntryError, InputError, unknown_name, warn
from tnformal.foundations import Tensor, Variable
from tnformal.foundations.arguments import is_collection
from tnformal.logical.syntax.formula import Formula, Formulas, as_formula, as_formulas


def formulas_beside(formulas: Formulas, values: object) -> tuple[Formula, ...]:
    """Read formulas that are paired with `values` by position. A mapping to those very values will do."""
    if isinstance(formulas, Mapping) and isinstance(values, Collection):
        with suppress(ValueError):  # arrays that differ
            if list(formulas.values()) == list(values) or formulas is values:
                return as_formulas(list(formulas))
    parsed = as_formulas(formulas)
    by_position = values is not None and not hasattr(values, "items")
    if isinstance(formulas, set | frozenset) and len(parsed) > 1 and by_position:
        warn(f"a set has no order, so its formulas were sorted, from {parsed[0].label} on; pass a list")
    return parsed


def hard_rules(hard: Formulas) -> tuple[tuple[Formula, ...], list[int]]:
    """Return formulas and the values that they must take: 1, unless a mapping gives them."""
    if isinstance(hard, Mapping):
        return as_formulas(list(hard)), [1 if value is None else value for value in hard.values()]
    rules = as_formulas(hard)
    return rules, [1] * len(rules)


def one_number_each(formulas: tuple[Formula, ...], values: Iterable[Entry], what: str) -> tuple[Entry, ...]:
    """Return a finite number or expression for each formula, or name the formula that lacks one."""
    numbers = []
    for formula, value in zip(formulas, one_each(formulas, values, what), strict=True):
        try:
            numbers.append(Tensor(value).item())
        except InputError:
            raise EntryError(
                f"the {what} of {formula.label} must be a finite number, not {value!r}"
            ) from None
    return tuple(numbers)


def one_each(formulas: tuple[Formula, ...], values: Iterable[Any], what: str) -> list[Any]:
    """Return a value for each formula: by position, or by label where the labels are the formulas."""
    if is_collection(values) and (labelled := _by_formula(values)):
        if labelled.keys() == set(formulas):
            return [labelled[formula] for formula in formulas]
        if isinstance(values, Mapping) or not labelled.keys().isdisjoint(formulas):
            odd = min(labelled.keys() ^ set(formulas), key=lambda formula: formula.label)
            raise DimensionError(f"the formulas and the labels of each {what} differ, as in {odd.label}")
    if not is_collection(values) or isinstance(values, Mapping | set | frozenset):
        raise InputError(f"expected a list with one {what} for each formula, not a {type(values).__name__}")
    if len(ordered := list(values)) != len(formulas):
        raise DimensionError(
            f"expected one {what} for each of {len(formulas)} formulas, but got {len(ordered)}"
        )
    return ordered


def _by_formula(values: Any) -> dict[Formula, Any]:
    with suppress(AttributeError, InputError):
        labelled = {as_formula(label): value for label, value in values.items()}
        return labelled if len(labelled) == len(values) else {}
    return {}


def hard_values(formulas: tuple[Formula, ...], hard: Mapping[int, int]) -> dict[int, int]:
    """Check the paper's A and y."""
    if not isinstance(hard, Mapping):
        raise InputError("`hard` maps positions to 0 or 1, as in {0: 1}; `from_rules` takes hard formulas")
    for position, value in hard.items():
        if position not in range(len(formulas)):
            raise unknown_name("position", position, range(len(formulas)), "among the formulas")
        if value not in (0, 1):
            raise EntryError(
                f"the hard value of {formulas[int(position)].label} must be 0 or 1, not {value!r}"
            )
    return {int(position): int(hard[position]) for position in sorted(hard)}


def activation_pair(formula: Formula, vector: Any) -> list[Entry]:
    """Return the factors of an activation for false and for true."""
    try:
        pair = Tensor(vector.values if isinstance(vector, Tensor) else vector, Variable("Y"))
    except InputError:
        raise DimensionError(
            f"the activation of {formula.label} must be two numbers, not {vector!r}"
        ) from None
    if not pair.is_nonnegative or not pair.support().values.any():
        raise EntryError(
            f"the activation of {formula.label} must be non-negative and not 0, unlike {vector!r}"
        )
    return list(pair.values.tolist())

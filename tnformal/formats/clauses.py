"""Clauses as tensors. A literal is a variable's number, with a minus sign where it is negated."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import product
from typing import TypeAlias

import numpy as np

from tnformal.engine import Array, Scope
from tnformal.errors import LimitError
from tnformal.foundations import Tensor, Variable
from tnformal.foundations.contraction import contract_support
from tnformal.foundations.deferred import DeferredNetwork
from tnformal.foundations.variable import HelperName

MAX_PROJECTED_ENTRIES = 2**25
"""How many entries the tables that a projection leaves may have together."""

_CORE_AXES = 4
_RESOLUTION_LITERALS = 200_000

Row: TypeAlias = tuple[int, ...]
"""The distinct literals of a clause, in the order of their variables."""


def clause_factors(
    clauses: Sequence[Collection[int]], variables: Mapping[int, Variable], hidden: Collection[int] = ()
) -> list[Tensor]:
    """Return factors whose contraction is 1 where some values of `hidden` satisfy every clause, else 0.

    A long clause becomes a chain. Each link says whether a literal so far is true, so the links are
    functions of the variables and change no count.

    >>> from tnformal import contract
    >>> contract(clause_factors([range(1, 11)], {v: Variable(str(v)) for v in range(1, 11)})).item()
    1023
    """
    try:
        return _factors(clauses, variables, hidden)
    except LimitError:
        return _factors(_resolved(clauses, hidden), variables, hidden)


def parity_clauses(
    literals: Iterable[int], variables: dict[int, Variable], hidden: set[int]
) -> Iterator[list[int]]:
    """Yield clauses which say that an odd number of `literals` is true.

    A long list becomes a chain, whose links hold the parity so far and so change no count. Each link joins
    `variables` under the next number, and `hidden` too if it depends on a hidden variable.

    >>> list(parity_clauses([1, -2], {}, set()))
    [[1, -2], [-1, 2]]
    """
    held: list[int] = []
    for literal in sorted(literals, key=lambda literal: (abs(literal) in hidden, abs(literal))):
        if len(held) == _CORE_AXES - 1:
            link = len(variables) + 1
            variables[link] = Variable(HelperName(f"parity {link}"))
            if abs(held[-1]) in hidden:
                hidden.add(link)
            yield from _odd([*held, -link])
            held = [link]
        held.append(literal)
    yield from _odd(held)


def _odd(literals: list[int]) -> Iterator[list[int]]:
    """Yield a clause against each way for an even number of `literals` to be true."""
    for signs in product([1, -1], repeat=len(literals)):
        if signs.count(-1) % 2 == 0:
            yield [sign * literal for sign, literal in zip(signs, literals, strict=True)]


def clause_network(
    clauses: Iterable[Collection[int]], variables: Mapping[int, Variable], hidden: Collection[int] = ()
) -> DeferredNetwork:
    """Return the clauses on `variables`, which are numbered from 1 in order. Nothing is projected.

    The `hidden` literals come last, so that the links before them need not be quantified.
    """
    order = (lambda literal: (abs(literal) in hidden, abs(literal))) if hidden else abs
    rows = [tuple(sorted(set(clause), key=order)) for clause in clauses]
    gates, implied = ({}, set()) if hidden else _gates(rows)
    axes, arrays, scopes, heads = list(variables.values()), list[Array](), list[Scope](), {}
    for number, row in enumerate(rows, 1):
        if len(row) > _CORE_AXES:
            for array, scope, link in _chain(number, row, axes, gates.get(row)):
                if link:
                    heads[len(arrays)] = link
                arrays.append(array)
                scopes.append(scope)
        elif not (implied and row in implied):
            scope, signs, last = (), 1, 0
            for literal in row:
                if literal == -last:
                    break  # the clause always holds
                scope += (abs(last := literal) - 1,)
                signs += signs + (literal > 0)
            else:
                arrays.append(_SHORT_CLAUSES[signs])
                scopes.append(scope)
    return DeferredNetwork(arrays, scopes, axes, heads)


def _factors(
    clauses: Iterable[Collection[int]], variables: Mapping[int, Variable], hidden: Collection[int]
) -> list[Tensor]:
    factors = list(clause_network(clauses, variables, hidden).tensors)
    if not hidden:
        return factors
    quantified = {variables[v].name for v in hidden}
    for core in factors:
        if not quantified.isdisjoint(core.names):
            quantified.update(core.outputs)
    return _project(factors, quantified)


def _is_tautology(distinct: Collection[int]) -> bool:
    return len(set(map(abs, distinct))) < len(distinct)


def _gates(rows: Sequence[Row]) -> tuple[dict[Row, int], set[Row]]:
    """Find the long clauses in which one literal, the head, excludes each other one by a clause of two.

    The head then holds just if no other literal does. Return the heads, and the clauses that this implies.
    """
    heads: dict[Row, int] = {}
    implied: set[Row] = set()
    long = [row for row in rows if len(row) > _CORE_AXES and not _is_tautology(row)]
    pairs = {row for row in rows if len(row) == 2} if long else set()
    for row in long:
        for head in reversed(row):
            if all(pair in pairs for pair in _exclusions(head, row)):
                heads[row] = head
                implied.update(_exclusions(head, row))
                break
    return heads, implied


def _exclusions(head: int, row: Row) -> Iterator[Row]:
    return ((-head, -v) if abs(head) < abs(v) else (-v, -head) for v in row if v != head)


def _resolved(clauses: Iterable[Collection[int]], hidden: Collection[int]) -> Iterable[frozenset[int]]:
    """Remove hidden variables by resolution (Davis and Putnam), as far as the budget of literals goes."""
    kept: dict[frozenset[int], None] = {}
    holders = defaultdict(list)

    def add(clause: frozenset[int]) -> None:
        if clause not in kept and not _is_tautology(clause):
            kept[clause] = None
            for literal in clause:
                holders[literal].append(clause)

    for clause in clauses:
        add(frozenset(clause))
    budget = _RESOLUTION_LITERALS
    for v in sorted(hidden, key=lambda v: (len(holders[v]) * len(holders[-v]), v)):
        plain, negated = ([c for c in holders[literal] if c in kept] for literal in (v, -v))
        cost = len(negated) * sum(map(len, plain)) + len(plain) * sum(map(len, negated))
        if cost <= budget:
            budget -= cost
            for clause in plain + negated:
                del kept[clause]
            for one, other in product(plain, negated):
                add((one | other) - {v, -v})
    return kept


def _chain(
    number: int, row: Row, axes: list[Variable], head: int | None
) -> Iterator[tuple[Array, Scope, str]]:
    """Yield the cores of a long clause, each with the link that it adds to `axes`, if any.

    Those of a gate end in its head, so that it can be summed out.
    """
    if _is_tautology(row):
        return
    literals = [(abs(literal) - 1, literal > 0) for literal in row if literal != head]
    held = literals[:2]
    for k, literal in enumerate(literals[2:], 2):
        if k < len(literals) - 1:
            axes.append(Variable(HelperName(f"clause {number}[:{k}]")))
            scope, signs = zip(*held, strict=True)
            yield _disjunction(signs, headed=True), (*scope, len(axes) - 1), axes[-1].name
            held = [(len(axes) - 1, True)]
        held.append(literal)
    scope, signs = zip(*held, strict=True)
    if head is None:
        yield _disjunction(signs), scope, ""
    else:
        gate = _disjunction(signs, headed=True)
        yield gate[..., ::-1].copy() if head > 0 else gate, (*scope, abs(head) - 1), ""


@cache
def _disjunction(signs: tuple[bool, ...], headed: bool = False) -> Array:
    """Return the truth table, or with `headed` its basis encoding."""
    truth = np.ones([2] * len(signs), dtype=np.int64)
    truth[tuple([int(not sign) for sign in signs])] = 0
    return np.stack([1 - truth, truth], axis=-1) if headed else truth


_SHORT_CLAUSES = {
    int("".join(["1", *map("{:d}".format, signs)]), 2): _disjunction(signs)
    for length in range(_CORE_AXES + 1)
    for signs in product([False, True], repeat=length)
}
"""The truth table of each short clause, under its signs as binary digits behind a 1."""


def _project(factors: list[Tensor], quantified: set[str]) -> list[Tensor]:
    """Replace each group of factors that quantified variables join by its support on the other variables."""
    groups = list(_groups(factors, quantified))
    borders = [
        list(dict.fromkeys(name for factor in group for name in factor.names if name not in quantified))
        for group in groups
    ]
    if sum(2 ** len(border) for border in borders) > MAX_PROJECTED_ENTRIES:
        raise LimitError(
            f"hidden variables tie up to {max(map(len, borders))} shown ones together, and the tables on "
            f"these may have {MAX_PROJECTED_ENTRIES:,} entries in all; show fewer variables, or all"
        )
    untouched = [factor for factor in factors if quantified.isdisjoint(factor.names)]
    return [*untouched, *map(contract_support, groups, borders)]


def _groups(factors: list[Tensor], quantified: set[str]) -> Iterator[list[Tensor]]:
    holders = defaultdict(list)
    for k, factor in enumerate(factors):
        for name in factor.names:
            if name in quantified:
                holders[name].append(k)
    for start in list(holders):
        group: set[int] = set()
        names = [start]
        while names:
            for k in holders.pop(names.pop(), []):
                if k not in group:
                    group.add(k)
                    names += factors[k].names
        if group:
            yield [factors[k] for k in sorted(group)]

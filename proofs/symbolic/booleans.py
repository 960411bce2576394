"""All boolean functions of a few atoms, as their sets of models, and what is built from them."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from string import ascii_lowercase

import sympy

from proofs.symbolic.shapes import multisets, subsets, up_to
from proofs.symbolic.tables import Index, binary, indices, positive_symbol, tabulate
from tnformal import Tensor
from tnformal.hybrid import HybridLogicNetwork
from tnformal.logical import Formula, all_of, any_of, atom


@dataclass(frozen=True)
class Function:
    """A boolean function: its atoms, and the states at which it is 1."""

    atoms: tuple[str, ...]
    models: frozenset[Index]

    @cached_property
    def tensor(self) -> Tensor:
        """The truth table."""
        return tabulate(binary(self.atoms), lambda state: int(state in self.models))

    @cached_property
    def formula(self) -> Formula:
        """The disjunctive normal form."""
        return any_of(
            all_of(atom(name) if bit else ~atom(name) for name, bit in zip(self.atoms, model, strict=True))
            for model in sorted(self.models)
        )

    def __repr__(self) -> str:
        return f"<{self.formula}>"


Rule = tuple[Function, int | None]
"""A function with its hard value, or with None if it is soft."""


def names(atoms: int) -> tuple[str, ...]:
    """Return the names a, b, ... of this many atoms."""
    return tuple(ascii_lowercase[:atoms])


def functions(atoms: tuple[str, ...]) -> list[Function]:
    """List all boolean functions of these atoms."""
    return [Function(atoms, frozenset(models)) for models in subsets(indices(binary(atoms)))]


def conjunction(members: Iterable[Function], atoms: int) -> Function:
    """Return the function whose models are those that all members share."""
    everything = frozenset(indices(binary(names(atoms))))
    return Function(names(atoms), everything.intersection(*(member.models for member in members)))


def knowledge_bases(members: int, atoms: int) -> Iterator[tuple[Function, ...]]:
    """Yield each set of up to `members` functions, up to renaming."""
    return up_to(_renamings(atoms), subsets(functions(names(atoms)), 0, members))


def constraint_networks(edges: int, order: int, nodes: int) -> Iterator[tuple[Function, ...]]:
    """Yield each network of up to `edges` functions of 1 to `order` of the nodes, up to renaming."""
    pool = [function for scope in subsets(names(nodes), 1, order) for function in functions(scope)]
    return up_to(_renamings(nodes), multisets(pool, 1, edges))


def rule_sets(formulas: int, atoms: int) -> Iterator[tuple[Rule, ...]]:
    """Yield each selection of up to `formulas` hard or soft functions, up to renaming."""
    pool: list[Rule] = list(itertools.product(functions(names(atoms)), [None, 0, 1]))
    return up_to([partial(_renamed_rule, r) for r in _renamings(atoms)], multisets(pool, 1, formulas))


def allowed_states(rules: Iterable[Rule], atoms: int) -> set[Index]:
    """Return the states at which each hard rule has its value."""
    hard = [(function.models, value) for function, value in rules if value is not None]
    return {x for x in indices(binary(names(atoms))) if all((x in models) == y for models, y in hard)}


def hybrid_network(rules: tuple[Rule, ...], atoms: int) -> HybridLogicNetwork:
    """Return the network in which each rule weighs ln w, for a positive indeterminate w: any real number."""
    return HybridLogicNetwork(
        [function.formula for function, _ in rules],
        hard={k: value for k, (_, value) in enumerate(rules) if value is not None},
        weights=[sympy.log(positive_symbol("w", (k,))) for k in range(len(rules))],
        atoms=names(atoms),
    )


def _renamings(atoms: int) -> list[Callable[[Function], Function]]:
    """List the ways to permute the atoms, and to swap the two states of some."""
    pool = names(atoms)
    tables = [dict(zip(pool, order, strict=True)) for order in itertools.permutations(pool)]
    return [partial(_renamed, table, swapped) for table in tables for swapped in subsets(pool)]


def _renamed(table: dict[str, str], swapped: tuple[str, ...], function: Function) -> Function:
    moves = sorted((table[name], axis, name in swapped) for axis, name in enumerate(function.atoms))
    models = (tuple(model[axis] ^ swap for _, axis, swap in moves) for model in function.models)
    return Function(tuple(name for name, _, _ in moves), frozenset(models))


def _renamed_rule(rename: Callable[[Function], Function], rule: Rule) -> Rule:
    return rename(rule[0]), rule[1]

"""All shapes up to a bound: sets, dimensions, hypergraphs and trees."""

import itertools
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from string import ascii_uppercase
from typing import TypeVar

from tnformal import Variable
from tnformal.foundations import Hypergraph

T = TypeVar("T", bound=Hashable)


def subsets(items: Iterable[T], least: int = 0, most: int | None = None) -> list[tuple[T, ...]]:
    """List the subsets whose size lies within the bounds, smallest first."""
    pool = list(items)
    sizes = range(least, (len(pool) if most is None else most) + 1)
    return [subset for size in sizes for subset in itertools.combinations(pool, size)]


def multisets(items: Sequence[T], least: int, most: int) -> list[tuple[T, ...]]:
    """List the selections with repeats whose size lies within the bounds, smallest first."""
    sizes = range(least, most + 1)
    return [chosen for size in sizes for chosen in itertools.combinations_with_replacement(items, size)]


def up_to(
    renamings: Sequence[Callable[[T], T]], selections: Sequence[tuple[T, ...]]
) -> Iterator[tuple[T, ...]]:
    """Yield each selection of items unless, in some order, it is a renaming of an earlier one."""
    items = dict.fromkeys(itertools.chain.from_iterable(selections))
    number = {item: position for position, item in enumerate(items)}
    images = [{item: number[rename(item)] for item in items} for rename in renamings]
    seen: set[tuple[int, ...]] = set()
    for selection in selections:
        if tuple(sorted(map(number.__getitem__, selection))) not in seen:
            seen.update(tuple(sorted(map(image.__getitem__, selection))) for image in images)
            yield selection


def variables_with(dimensions: Iterable[int]) -> list[Variable]:
    """Return the variables A, B, ... with these numbers of states."""
    return [Variable(ascii_uppercase[axis], dimension) for axis, dimension in enumerate(dimensions)]


def hypergraphs(nodes: int, edges: int | None = None) -> Iterator[Hypergraph]:
    """Yield, up to renaming, the hypergraphs on up to `nodes` nodes in which each node lies in an edge.

    They have up to `edges` edges, which may be empty or repeat. Without that bound, none does either.
    """
    for size in range(1, nodes + 1):
        names = ascii_uppercase[:size]
        selections = subsets(subsets(names, 1)) if edges is None else multisets(subsets(names), 1, edges)
        tables = [dict(zip(names, order, strict=True)) for order in itertools.permutations(names)]
        for scopes in up_to([partial(_renamed, table) for table in tables], selections):
            if set().union(*scopes) == set(names):
                yield Hypergraph(scopes, list(names))


def trees(edges: int, shared: int, private: int) -> Iterator[Hypergraph]:
    """Yield, up to renaming, the trees with up to `shared` nodes in an overlap and `private` in one edge."""
    seen = set()
    for size in range(1, edges + 1):
        for parents, widths, own in itertools.product(
            itertools.product(*map(range, range(1, size))),
            itertools.product(range(1, shared + 1), repeat=size - 1),
            itertools.product(range(private + 1), repeat=size),
        ):
            # In a tree, a node is told apart only by the one or two edges that hold it.
            holders = [(edge, edge) for edge in range(size) for _ in range(own[edge])]
            holders += [(up, edge + 1) for edge, up in enumerate(parents) for _ in range(widths[edge])]
            form = min(
                tuple(sorted(tuple(sorted((order[a], order[b]))) for a, b in holders))
                for order in itertools.permutations(range(size))
            )
            if form not in seen:
                seen.add(form)
                yield Hypergraph(
                    [[f"X{n}" for n, pair in enumerate(holders) if edge in pair] for edge in range(size)]
                )


def _renamed(table: dict[str, str], scope: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(sorted(table[node] for node in scope))

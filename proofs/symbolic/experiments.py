"""The cases of Theorems 2 and 11 and Corollary 2: a sample X, a parameter Z, a statistic Y, and zeros."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from proofs.symbolic.shapes import multisets, subsets
from proofs.symbolic.tables import Index, indices, positive, positive_symbol, tabulate
from tnformal import Tensor, Variable, contract
from tnformal.engine import Entry
from tnformal.foundations import Statistic


@dataclass(frozen=True)
class Experiment:
    """The value of the statistic at each sample, the number of parameters, and the possible pairs (x, z)."""

    levels: tuple[int, ...]
    parameters: int
    support: tuple[Index, ...]

    @cached_property
    def variables(self) -> list[Variable]:
        """The sample and the parameter."""
        return [Variable("X", len(self.levels)), Variable("Z", self.parameters)]

    @cached_property
    def statistic(self) -> Statistic:
        """The statistic, with the head Y."""
        return Statistic.from_functions({"Y": lambda x: self.levels[x]}, self.variables[:1])

    def any_table(self) -> Tensor:
        """Return the table with an indeterminate at each possible pair."""
        return positive("p", self.variables, self.support)

    def factored_table(self) -> Tensor:
        """Return the product of an indeterminate activation and base measure, each 0 where it can be."""
        sample, parameter = self.variables
        active = {(self.levels[x], z) for x, z in self.support}
        activation = positive("xi", [*self.statistic.heads, parameter], active)
        base_measure = positive("nu", [sample], {(x,) for x, _ in self.support})
        return contract([activation, self.statistic.encoding, base_measure], ["X", "Z"])

    def sufficient_table(self) -> Tensor | None:
        """Return a table whose instances include all with this support for which the statistic is sufficient.

        No factorization is assumed: independence makes the 2 x 2 minors within a level vanish. So the level's
        support is a rectangle, or there is no such table; and its first row and column fix the rest.
        """
        for (x, _), (other, z) in itertools.product(self.support, repeat=2):
            if self.levels[x] == self.levels[other] and (x, z) not in self.support:
                return None

        def entry(index: Index) -> Entry:
            if index not in self.support:
                return 0
            x, z = index
            top, left = min(pair for pair in self.support if self.levels[pair[0]] == self.levels[x])
            row, column, corner = (positive_symbol("p", i) for i in [(x, left), (top, z), (top, left)])
            return row * column / corner

        return tabulate(self.variables, entry)


def experiments(entries: int) -> Iterator[Experiment]:
    """Yield each experiment whose table has up to `entries` entries, up to renaming the states of X and Z."""
    for samples in range(1, entries + 1):
        for parameters in range(1, entries // samples + 1):
            for sizes in multisets(range(1, samples + 1), 1, samples):
                if sum(sizes) == samples:
                    levels = tuple(level for level, size in enumerate(sizes) for _ in range(size))
                    yield from _with_each_support(levels, parameters)


def _with_each_support(levels: tuple[int, ...], parameters: int) -> Iterator[Experiment]:
    seen = set()
    for support in subsets(indices([Variable("X", len(levels)), Variable("Z", parameters)]), 1):
        rows = [[(x, z) in support for z in range(parameters)] for x in range(len(levels))]
        # Sorting only renames states, so two supports with the same form are renamings of each other.
        columns = sorted(zip(*rows, strict=True))
        labelled = list(zip(levels, zip(*columns, strict=True), strict=True))
        blocks = (tuple(sorted(row for y, row in labelled if y == level)) for level in set(levels))
        if (form := tuple(sorted(blocks))) not in seen:
            seen.add(form)
            yield Experiment(levels, parameters, support)

"""Factors as clauses for CaDiCaL, a solver that learns from its conflicts. It is loaded on first use."""

from collections.abc import Iterable, Iterator, Sequence, Set
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from tnformal.engine import CURRENT, Array, Scope
from tnformal.logical.solver.arcs import Factor, Support
from tnformal.logical.solver.search import undecided

_STEPS_PER_CONFLICT = 20  # a step of `Search` is this much quicker
_CONFLICTS_AT_ONCE = 10_000  # a fraction of a second, after which Ctrl-C is heard
_FEW_AXES = 4


class Outcome(NamedTuple):
    """A model, as the position of each variable's state; or None, and members that suffice for a conflict."""

    model: list[int] | None
    conflict: Iterable[int] = ()


class Learner:
    """Decides whether some of the members, each a list of factors, have a model. It keeps what it learns.

    The literal k + 1 switches member k on.
    """

    def __init__(self, dims: Sequence[int], members: Sequence[Sequence[Factor]]) -> None:
        from pysat.solvers import Cadical195

        self._solver, self._open = Cadical195(), set(range(len(members)))
        self._always: set[int] = set()
        self._has_searched = False
        self._literals: list[Sequence[int]] = []
        free = len(members) + 1
        for dim in dims:
            # Clauses only forbid, so where several states of a variable are true, any of them will do.
            self._literals.append((-free, free) if dim == 2 else range(free, free + dim))
            self._solver.add_clause(list(self._literals[-1]))
            free += 1 if dim == 2 else dim
        owners: dict[Factor, list[int]] = {}
        for position, factors in enumerate(members):
            for factor in factors:
                owners.setdefault(factor, []).append(position + 1)
        blocks = cache(_zero_blocks)
        for (table, scope), switches in owners.items():
            if len(switches) > 1:
                self._solver.append_formula([[-switch, free] for switch in switches])
                switches, free = [free], free + 1
            for axes, states in blocks(table):
                literals = [self._literals[scope[axis]] for axis in axes]
                for block in states:
                    pairs = zip(literals, block, strict=True)
                    self._solver.add_clause([-switches[0], *(-own[state] for own, state in pairs)])

    def settle(self, always: Set[int], possible: Set[int]) -> None:
        """Promise that each later question has all of `always`, and only `possible` members. It is faster."""
        on, off = self._open & always, self._open - possible
        self._solver.append_formula([[k + 1 if k in on else -k - 1] for k in sorted(on | off)])
        self._open -= on | off
        self._always |= on

    def steps_spent(self) -> int:
        """Return the effort of all questions so far, in steps of `Search`."""
        return _STEPS_PER_CONFLICT * int(self._solver.accum_stats()["conflicts"])

    def prefer(self, state: Sequence[int]) -> None:
        """Let the search try these states first."""
        pairs = zip(self._literals, state, strict=True)
        self._solver.set_phases([one if one == own[k] else -one for own, k in pairs for one in own])

    def decide(self, chosen: Iterable[int], steps: float) -> Outcome:
        """Search for about as long as `steps` of `Search` take, or raise `UndecidedError`."""
        from concurrent.futures import ThreadPoolExecutor

        on = set(chosen)
        assumed = [k + 1 if k in on else -k - 1 for k in sorted(self._open)]
        verdict, conflicts = None, steps / _STEPS_PER_CONFLICT
        # In the main thread, the solver takes Ctrl-C for itself and jumps out of its own code.
        with ThreadPoolExecutor(1) as thread:
            thread.submit(int)  # starts the thread now: one whose start Ctrl-C interrupts is never joined
            while verdict is None and conflicts >= 1:
                if self._has_searched and (progress := CURRENT.get().progress) is not None:
                    progress(1.0)  # no share is known, but a run with a deadline can end here
                self._has_searched = True
                self._solver.conf_budget(int(min(conflicts, _CONFLICTS_AT_ONCE)))
                verdict = thread.submit(self._solver.solve_limited, assumed).result()
                conflicts -= _CONFLICTS_AT_ONCE
        if verdict is None:
            raise undecided(steps)
        if not verdict:
            core = {literal - 1 for literal in self._solver.get_core() or () if literal > 0}
            return Outcome(None, core | self._always)
        true = set(self._solver.get_model())
        return Outcome([next((k for k, one in enumerate(own) if one in true), 0) for own in self._literals])


def _zero_blocks(table: Support) -> list[tuple[Scope, list[list[int]]]]:
    """Cover the zeros with blocks: states of some axes at which the table is 0 whatever the others are."""
    zeros, blocks = ~table.support, []
    covered: Array = np.zeros_like(zeros)
    for axes in _choices(zeros.ndim):
        others = tuple([axis for axis in range(zeros.ndim) if axis not in axes])
        if (new := zeros.all(others) & ~covered.all(others)).any():
            blocks.append((axes, np.argwhere(new).tolist()))
            covered = covered | np.expand_dims(new, others)
    return blocks


def _choices(axes: int) -> Iterator[Scope]:
    """Yield sets of axes, the small ones first, as short clauses propagate best."""
    for size in range(axes + 1):
        yield from combinations(range(axes), size) if axes <= _FEW_AXES else [tuple(range(size))]

"""A state of positive weight, from which the lower bounds start."""

import math
from contextlib import suppress
from functools import cached_property

import numpy as np

from tnformal.engine import Array
from tnformal.logical.solver.arcs import Supports
from tnformal.logical.solver.clause_learning import Learner
from tnformal.logical.solver.search import UndecidedError, step_limit
from tnformal.queries.bounding.clock import report
from tnformal.queries.bounding.logarithms import LogModel

_STEPS_AT_ONCE = 100_000


class Witness:
    """A search that can pause. It ends with a `state` that meets no zero, a refutation, or at the limit."""

    def __init__(self, model: LogModel) -> None:
        self._dims, self._steps_left = model.dims, step_limit()
        self._stacks = [stack for stack in model.stacks if stack.tables.min() == -math.inf]
        self.state: Array | None = None if self._stacks else np.zeros(len(model.dims), dtype=np.intp)
        self.is_refuted = False

    def search(self, stretches: float) -> bool:
        """Go on for up to so many stretches. Return whether the search has ended."""
        while self.state is None and not self.is_refuted and self._steps_left >= _STEPS_AT_ONCE:
            if (stretches := stretches - 1) < 0:
                return False
            report()
            self._steps_left -= _STEPS_AT_ONCE
            with suppress(UndecidedError):
                if (found := self._learner.decide([0], _STEPS_AT_ONCE).model) is None:
                    self.is_refuted = True
                else:
                    self.state = np.array(found, dtype=np.intp)
        return True

    @cached_property
    def _learner(self) -> Learner:
        supports = Supports()
        factors = [
            (supports.of(support), tuple(scope))
            for tables, scopes in self._stacks
            for support, scope in zip(tables > -math.inf, scopes.tolist(), strict=True)
        ]
        learner = Learner(self._dims, [factors])
        learner.settle({0}, {0})
        return learner

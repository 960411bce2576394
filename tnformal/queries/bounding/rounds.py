"""The order of the work: rounds with ever larger tables, and one attempt at the exact sum.

What a round does depends on the model alone. Limits and the clock only say where the sequence ends, and the
best bounds so far are kept. That is why more effort can only tighten them.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np

from tnformal import engine
from tnformal.engine import Array
from tnformal.errors import LimitError
from tnformal.queries.bounding.barren import Core, core_of
from tnformal.queries.bounding.below import Below
from tnformal.queries.bounding.buckets import FULL_STEP, MiniBuckets
from tnformal.queries.bounding.clock import punctually, report
from tnformal.queries.bounding.effort import ROUND_WORK, fits, repeats, table_sizes, work_of
from tnformal.queries.bounding.logarithms import log_model, logarithm
from tnformal.queries.bounding.orders import Order, splitting_order
from tnformal.queries.bounding.witness import Witness

MOST_PASSES = 10
_COST_PER_WORK = 100  # multiplications of the engine in the time of one entry


class Enclosure:
    """The best bounds so far on the logarithm of one sum. They hold at any moment at which work stops."""

    def __init__(self, problem: engine.Problem) -> None:
        self._problem, self._is_tried, self._step = problem, False, FULL_STEP
        self.lower, self.upper = -math.inf, math.inf

    def start(self) -> None:
        """Count each table with its largest entry, and with its geometric mean, in every state."""
        if self.upper == math.inf:
            self._possible = engine.without_impossible_states(self._problem)
            self._model = model = log_model(self._possible)
            self._rounding = model.rounding()  # it also covers the sums of `_simplify` and `core_of`
            self._from_below([model.mean_log_weight() + model.log_states])
            self.upper = model.constant + model.log_states + self._rounding

    def rounds(self, patient: bool) -> Iterator[None]:
        """Tighten the bounds, with a pause after each round. If `patient`, go as far as the limits allow."""
        report()
        self.start()
        rough = punctually(lambda: engine.rough_cost(self._problem))
        if rough <= ROUND_WORK:
            self._try_exact()
        if self.lower < self.upper:
            core = core_of(self._problem)
            yield from self._by_rounds(rough, patient) if core is None else self._by_core(core, patient)
        self._try_exact()

    def _by_core(self, core: Core, patient: bool) -> Iterator[None]:
        inner = Enclosure(core.problem)

        def adopt() -> None:
            self._from_below([inner.lower + core.least])
            self.upper = min(self.upper, inner.upper + core.most + self._rounding)

        try:
            for _ in inner.rounds(patient):
                adopt()
                yield
        finally:
            adopt()

    def _by_rounds(self, rough: int, patient: bool) -> Iterator[None]:
        spent = 0
        for work in self._approximate(patient):
            # A long contraction waits until there is something to show if it is cut short.
            if (spent := spent + work) > min(rough // _COST_PER_WORK, ROUND_WORK):
                self._try_exact()
            if self.lower == self.upper:
                return
            yield

    def _try_exact(self) -> None:
        if not self._is_tried and self.lower < self.upper:
            self._is_tried = True
            with suppress(LimitError):
                total = punctually(lambda: engine.contract(self._problem)).item()
                self.lower = self.upper = logarithm(total)

    def _approximate(self, patient: bool) -> Iterator[int]:
        """Run the rounds, and yield the work of each."""
        punctually(self._simplify)
        model, below, witness = self._model, None, Witness(self._model)
        guides = []  # they wait for a state, so that a hard search does not hold up the upper bound
        for number, size in enumerate(table_sizes(model)):
            order = splitting_order(model.scopes, model.dims, size)
            work = work_of(model, order)
            passes = repeats(work, size, MOST_PASSES)
            if is_allowed := fits(model, order, patient):
                guides.append((*self._from_above(order, passes), size))
            is_last = not is_allowed or all(len(groups) == 1 for _, groups in order)
            if below is None and witness.search(math.inf if is_last else 2**number):
                if witness.is_refuted:
                    self.upper = -math.inf
                    return
                below = Below(model, witness.state, patient)
                self._from_below(below.start())
            while below is not None and guides:
                self._from_below(below.improve(*guides.pop(0)))
            if is_allowed:
                yield work * passes
            if is_last:
                return

    def _simplify(self) -> None:
        """Leave out the tables whose sums are constant. Splitting them would only loosen the bounds."""
        if engine.kind_of((problem := self._possible).arrays) is not engine.Kind.SYMBOLIC:
            self._model = log_model(engine.Factors(problem).simplified(problem, problem.states))

    def _from_above(self, order: Order, passes: int) -> tuple[Array, dict[int, Array]]:
        """Lower the upper bound. Return the mini-buckets' best state, and their beliefs."""
        buckets = MiniBuckets(self._model, order, self._step)
        for bound in buckets.upper_bounds(passes):
            self.upper = min(self.upper, bound + self._rounding)
        self._step = buckets.step
        return buckets.decode(np.zeros(len(self._model.dims), dtype=np.intp)), buckets.backward()

    def _from_below(self, bounds: Iterable[float]) -> None:
        for bound in bounds:
            self.lower = max(self.lower, bound - self._rounding)

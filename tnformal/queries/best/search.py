"""The order in which states and bounds are sought. Effort is counted, unless there is a deadline."""

import math
import time
from collections.abc import Iterator
from contextlib import suppress

from tnformal import engine
from tnformal.errors import LimitError
from tnformal.logical.solver.search import MIN_STEPS, UndecidedError, step_limit
from tnformal.queries.best.blocks import Blocks
from tnformal.queries.best.polytope import Polytope, relax
from tnformal.queries.best.powers import power_bounds
from tnformal.queries.best.weights import State, Weights
from tnformal.queries.bounding.clock import deadline, punctually

TOLERANCE = 1e-6
"""A state counts as optimal once its logarithm is this close to the upper bound."""

# Work is counted in entries of a contraction, of which a second holds about this many.
_SECOND = 10**8
_CHEAP = _SECOND // 4
_TIE_COST = 2  # of evening once
_BUCKET_COST = 3  # of an entry of a mini-bucket
_MAX_SHORTFALL = 100  # of a logarithm from the bound, when aiming high
_LEAST_GAIN = 0.01  # of the gap, for a round of evening to be followed by another
_MANY_TABLES = 3000  # planning may then outlast a deadline, and would slow a first try that came after it
_PATIENCE = 3  # sweeps without a gain
# The ties that HiGHS is given; before a deadline, more for each second that is left.
_LINEAR_TIES, _INTEGER_TIES, _TIES_PER_SECOND = 60_000, 20_000, 2000
_NODE_WORK = 10**9  # the nodes of the integer program, times its ties squared


class Search:
    """The best state so far, and the least upper bound. Both hold whenever `run` is stopped."""

    def __init__(self, problem: engine.Problem, end: float | None) -> None:
        self._deadline = end
        self.weights = weights = Weights(problem)
        self.best: tuple[float, State | None] = (-math.inf, None)
        self.upper = math.inf
        self._blocks = Blocks(weights)

    @property
    def closed(self) -> bool:
        """Whether nothing better is left to find."""
        return self.upper <= self.best[0] + TOLERANCE

    def run(self) -> None:
        """Make a first try, and go on until the gap is closed, the effort is spent or the time is up."""
        if max(self.weights.dims, default=1) == 1:
            self.upper = self._offer([0] * len(self.weights.dims))
        if self._deadline is not None and len(self.weights.scopes) > _MANY_TABLES:
            self.make_first_try()
        with deadline(self._deadline):
            if self.closed or self._contract({}, _CHEAP):
                self.upper = self.best[0]
        self.make_first_try()
        with deadline(self._deadline):
            for _ in self._stages():
                if self.closed or self._left() <= 0:
                    return

    def make_first_try(self) -> None:
        """Find a bound and try one state, whatever the time, unless there is a bound already."""
        if self.upper < math.inf:
            return
        if (polytope := relax(self.weights)) is None:
            self.upper = -math.inf
        else:
            self._tighten(polytope)
            with deadline(self._deadline):
                self._try(polytope.likeliest())

    def _stages(self) -> Iterator[None]:
        """Do the cheap things first. It yields wherever the run may end."""
        yield
        yield from self._even_out()
        if self._ties() <= self._affordable(_LINEAR_TIES):
            yield from self._linear()
        yield from self._aim_high()
        yield from self._narrow(min(20, self._left() / 4) * _SECOND)
        allowed = self.weights.problem(self._polytope.allowed())
        for upper, guess in power_bounds(allowed, min(6, self._left() / 2) * _SECOND / _BUCKET_COST):
            self.upper = min(self.upper, upper)
            self._try(guess)
            yield
        yield from self._wander(min(24, self._left()) * _SECOND)
        yield from self._narrow(_CHEAP)
        if self._ties() <= self._affordable(_INTEGER_TIES):
            yield from self._integer()
        while self._deadline is not None:
            self._tighten(self._polytope.evened())
            yield from self._wander(_SECOND)

    def _even_out(self) -> Iterator[None]:
        """Shift in ever longer rounds, and few of them where the linear program can take over."""
        spent, rounds = 0, 10
        while spent < 10 * _SECOND and rounds < (50 if self._ties() <= _LINEAR_TIES else 1000):
            before = self.upper
            for _ in range(rounds):
                self._tighten(self._polytope.evened())
                yield
            spent += (work := _TIE_COST * rounds * self._ties())
            yield from self._climb(self._polytope.likeliest(), work)
            yield from self._narrow(_CHEAP)
            if before - self.upper < _LEAST_GAIN * (self.upper - self.best[0]):
                return
            rounds *= 2

    def _linear(self) -> Iterator[None]:
        from tnformal.queries.best.programs import solve_linear

        if solved := solve_linear(self._polytope, max(self._left() / 2, 0)):
            shares, shifts = solved
            self._tighten(self._polytope.shifted(shifts))
            yield from self._climb(self._polytope.likeliest(shares), _SECOND)

    def _integer(self) -> Iterator[None]:
        from tnformal.queries.best.programs import solve_integer

        nodes = _NODE_WORK // max(self._ties(), 300) ** 2 if self._deadline is None else None
        shares, upper = solve_integer(self._polytope, nodes, max(0.9 * self._left(), 0))
        if shares is not None:
            self._try(found := self._polytope.likeliest(shares))
            if upper >= self.best[0] - TOLERANCE:  # or else HiGHS has lost its way in rounding
                self.upper = min(self.upper, upper)
            yield from self._climb(found, _SECOND)

    def _aim_high(self) -> Iterator[None]:
        """Contract the little that could come near the bound, and aim lower while that is cheap."""
        top, shortfall = self._polytope.upper, 0.25
        while top - shortfall > max(self.best[0], top - _MAX_SHORTFALL):
            near = self._polytope.narrowed(top - shortfall)
            if near and not self._contract(near.allowed(), _CHEAP):
                return
            self.upper = min(self.upper, max(self.best[0], top - shortfall))
            shortfall *= 1.5
            yield

    def _narrow(self, work: float) -> Iterator[None]:
        """Drop what cannot beat the best state, and contract the rest if that is cheap by now."""
        if self.best[1] is not None:
            self._tighten(self._polytope.narrowed(self.best[0]) or self._polytope)
            yield
        if self._contract(self._polytope.allowed(), work):
            self.upper = self.best[0]
        yield

    def _contract(self, states: dict[int, list[int]], work: float) -> bool:
        """Offer the best joint state of these, and return True, unless that takes more than `work`."""
        problem = self.weights.problem(states)
        with suppress(LimitError):
            if punctually(lambda: engine.rough_cost(problem)) <= work:
                if (state := punctually(lambda: engine.most_probable(problem))) is not None:
                    self._offer(state)
                return True
        return False

    def _wander(self, work: float) -> Iterator[None]:
        """Climb from the best state, and then again and again with a random part of it drawn anew."""
        blocks, dims, end = self._blocks, self.weights.dims, self._blocks.spent + work
        size = 0
        while blocks.spent < end:
            state = list(self.best[1] or self._polytope.likeliest())
            for label in blocks.around(blocks.random.randrange(len(dims)), size):
                state[label] = blocks.random.randrange(dims[label])
            blocks.spent += _SECOND // 20  # so that a small model does not take as long as a large one
            yield from self._climb(state, end - blocks.spent)
            if self.best[1] is None:
                return
            size = blocks.random.randint(1, len(dims))

    def _climb(self, start: State, work: float) -> Iterator[None]:
        """Improve a state block by block, until it stalls or the work is done."""
        state, end, stalls = self._try(start), self._blocks.spent + work, 0
        yield
        height = -math.inf
        while state is not None and stalls < _PATIENCE and self._blocks.spent < end:
            try:
                for _ in self._blocks.sweep(state):
                    if self._blocks.spent > end or self._left() <= 0:
                        break
            finally:
                earlier, height = height, self._offer(state)
            stalls = 0 if height > earlier + TOLERANCE else stalls + 1
            yield

    def _try(self, state: State) -> State | None:
        """Offer a state, or if its weight is 0, a possible one near it."""
        if self._offer(state) > -math.inf:
            return state
        steps = step_limit() / 8 if self.best[1] is None else MIN_STEPS / 10
        steps = min(steps, MIN_STEPS * max(self._left(), 0.1) / 4)
        with suppress(UndecidedError):
            if (near := self.weights.possible_near(state, steps)) is not None:
                self._offer(near)
                return near
            self.upper = -math.inf
        return None

    def _offer(self, state: State) -> float:
        if (log_weight := self.weights.log_weight(state)) > self.best[0]:
            self.best = log_weight, list(state)
        return log_weight

    def _tighten(self, polytope: Polytope) -> None:
        self._polytope, self.upper = polytope, min(self.upper, polytope.upper)

    def _ties(self) -> int:
        return int(self._polytope.ties.nnz)

    def _affordable(self, ties: int) -> float:
        return ties if self._deadline is None else max(ties, _TIES_PER_SECOND * self._left())

    def _left(self) -> float:
        return math.inf if self._deadline is None else self._deadline - time.monotonic()

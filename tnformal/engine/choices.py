"""The queries that choose states: the most probable one, and samples."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from tnformal.engine import wide
from tnformal.engine.arithmetic import Maximum, Value
from tnformal.engine.backtracking import best_states, random_states
from tnformal.engine.entries import Array, Entry, Kind, kind_of
from tnformal.engine.floats import Floats
from tnformal.engine.limits import require_room
from tnformal.engine.passes import Tape, forward
from tnformal.engine.planning import Plan, prepare
from tnformal.engine.problem import Problem
from tnformal.engine.running import Job, fixed_states, run
from tnformal.engine.sums import in_floats
from tnformal.errors import EntryError

_MAX_EXACT_COST = 10**7


class _MaximumOfLogarithms(Maximum):
    """Takes the logarithms slice by slice, as those of all the arrays may not fit in memory."""

    def load(self, arrays: Sequence[Array]) -> list[Value]:
        return [(wide.logarithms(array), None) for array in arrays]


def most_probable(problem: Problem, plan: Plan | None = None) -> list[int] | None:
    """Return a state for each label at which a non-negative product is largest, or None if it is all 0."""
    kind = _numeric_kind(problem)
    (arrays, _, kept), plan = prepare(problem, taped=True, plan=plan)
    # Logarithms cannot tell apart products that differ in the 16th digit, so exact entries stay exact.
    exact = kind is not Kind.FLOAT and plan.cost < _MAX_EXACT_COST
    arithmetic = Maximum(object, np.multiply) if exact else _MaximumOfLogarithms(np.float64, np.add)
    [(best, states)] = run(Job(_best_of_slice, _better), plan, arrays, [arithmetic])
    if best == (0 if exact else -np.inf):
        return None
    return [kept[label][state] if label in kept else state for label, state in enumerate(states)]


def sample(problem: Problem, count: int, seed: int | None, plan: Plan | None = None) -> Array | None:
    """Draw states in proportion to a non-negative product, a row for each label; None if it is all 0."""
    _numeric_kind(problem)
    require_room([len(problem.dims), count])
    (arrays, _, kept), plan = prepare(problem, taped=True, plan=plan)
    states = in_floats(lambda fitted, floats: _draw(fitted, arrays, floats, count, seed), plan, taped=True)
    if states is None:
        return None
    states = states.astype(np.min_scalar_type(max(problem.dims, default=1)), copy=False)
    for label, original in kept.items():
        states[label] = np.array(original)[states[label]]
    return states


def _draw(plan: Plan, arrays: list[Array], arithmetic: Floats, count: int, seed: int | None) -> Array | None:
    """Give each draw a slice, in proportion to the slices' masses, and then draw within each slice."""
    generator = np.random.default_rng(seed)
    counts = np.array([count])
    if plan.sliced:
        masses = wide.relative(
            np.concatenate(run(Job(_mass_of_slice, _join), plan, arrays, [arithmetic])[0]), 0
        )
        if not masses.any():
            return None
        possible = np.flatnonzero(masses)
        counts = np.zeros(plan.slices, dtype=np.int64)
        counts[possible] = generator.multinomial(count, masses[possible] / masses.sum())
    job = Job(partial(_draws_of_slice, counts, int(generator.integers(2**63))), _join)
    parts = run(job, plan, arrays, [arithmetic])[0]
    if not plan.sliced:
        return parts[0] if parts else None
    return np.concatenate(parts, axis=1)[:, generator.permutation(count)]


def _best_of_slice(
    plan: Plan, leaves: list[Value], arithmetic: Maximum, index: int
) -> tuple[Entry, list[int]]:
    tape: Tape = []
    best, _ = forward(plan.steps, leaves, arithmetic, tape)
    states = best_states(plan.steps, tape, plan.layout.dims, arithmetic)
    for label, state in fixed_states(plan, index).items():
        states[label] = state
    return best.item(), states


def _better(
    _: Maximum, one: tuple[Entry, list[int]], other: tuple[Entry, list[int]]
) -> tuple[Entry, list[int]]:
    return other if other[0] > one[0] else one


def _mass_of_slice(plan: Plan, leaves: list[Value], arithmetic: Floats, index: int) -> list[Array]:
    return [arithmetic.collect([forward(plan.steps, leaves, arithmetic)])]


def _draws_of_slice(
    counts: Array, seed: int, plan: Plan, leaves: list[Value], arithmetic: Floats, index: int
) -> list[Array]:
    dims = plan.layout.dims
    if plan.sliced and not counts[index]:
        return [np.zeros((len(dims), 0), dtype=np.uint8)]
    tape: Tape = []
    if not arithmetic.collect([forward(plan.steps, leaves, arithmetic, tape)])["mantissa"][0]:
        return []
    states = random_states(plan.steps, tape, dims, counts[index], np.random.default_rng([seed, index]))
    for label, state in fixed_states(plan, index).items():
        states[label] = state
    return [states]


def _join(_: Any, one: list[Array], other: list[Array]) -> list[Array]:
    return one + other


def _numeric_kind(problem: Problem) -> Kind:
    kind = kind_of(problem.arrays)
    if kind is Kind.SYMBOLIC:
        raise EntryError(
            "states cannot be compared or drawn while entries are symbolic; substitute numbers first"
        )
    return kind

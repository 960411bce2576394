"""Two ways to lower the penalized loss: L-BFGS, and Algorithm 4 with a cheap sweep."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tnformal.engine import Array, can_walk
from tnformal.hybrid.fitting.family import Family

RUNAWAY = -1
"""The loss is at least the data's entropy, so one this low has run off after means that no data has."""

_FARTHEST = 1e11  # a trial weight beyond this would leave the range of the arithmetic
_MEMORY = 60  # steps that L-BFGS remembers; the usual 10 are too few for correlated formulas
_RESOLVED = 1e-11  # a change of the loss that is a smaller share of its terms is largely rounding

Report: TypeAlias = Callable[[float, float], bool]
"""Takes the loss and the mismatch after an iteration, and says whether to go on."""


class Point(NamedTuple):
    """The state of a descent. `gradient` is by the free weights, and `shares` as in `Family.moments`."""

    weights: Array
    loss: float
    gradient: Array
    shares: Array


@dataclass(frozen=True)
class Objective:
    """ln Z - means · weights + l2 / 2 |weights at `free`|², with a row (1 - mean, mean) in `targets`."""

    family: Family
    targets: Array
    free: list[int]
    l2: float
    tolerance: float

    def at(self, weights: Array) -> Point:
        """Evaluate the loss and its gradient, by one pass each way."""
        log_partition, shares = self.family.moments(weights)
        # The model's rate minus the mean, in a form that keeps its digits near 1 as well as near 0.
        gaps = shares[:, 1] * self.targets[:, 0] - shares[:, 0] * self.targets[:, 1]
        gradient = gaps[self.free] + self.l2 * weights[self.free]
        return Point(weights, self.loss(log_partition, weights), gradient, shares)

    def loss(self, log_partition: float, weights: Array) -> float:
        """Return the loss, given ln Z."""
        return float(log_partition - self.targets[:, 1] @ weights + self.penalty(weights))

    def penalty(self, weights: Array) -> float:
        """Return the part of the loss that is not the likelihood's."""
        return float(self.l2 / 2 * np.square(weights[self.free]).sum())

    def mismatch(self, gradient: Array) -> float:
        """Return the largest entry of a gradient, in standard deviations, so that rare formulas count."""
        variances = np.clip(self.targets[self.free].prod(axis=1) + self.l2, 1e-300, 1)
        return float(np.max(np.abs(gradient) / np.sqrt(variances), initial=0))


def alternate(objective: Objective, point: Point, report: Report) -> Point:
    """Sweep over the free weights, and set each to its best value given the others."""
    weights, gaps = point.weights.copy(), np.zeros(len(point.weights))
    targets, l2 = objective.targets.tolist(), objective.l2

    def choose(position: int, log_odds: float) -> float:
        fails, holds = targets[position]
        gaps[position] = _slope(weights.item(position), log_odds, fails, holds, l2)
        weights[position] = weight = _best_weight(log_odds, fails, holds, l2)
        return weight

    for log_partition in objective.family.sweeps(weights, objective.free, choose):
        # Each gap is seen at other weights, so these only tell when a proper look is due.
        if (mismatch := objective.mismatch(gaps[objective.free])) <= objective.tolerance:
            mismatch = objective.mismatch(objective.at(weights).gradient)
        if not report(objective.loss(log_partition, weights), mismatch):
            break
    return objective.at(weights)


def _slope(weight: float, log_odds: float, fails: float, holds: float, l2: float) -> float:
    odds = math.exp(-abs(weight + log_odds))
    off, on = (odds, 1) if weight + log_odds > 0 else (1, odds)
    return (on * fails - off * holds) / (1 + odds) + l2 * weight


def _best_weight(log_odds: float, fails: float, holds: float, l2: float) -> float:
    if math.isinf(log_odds):  # the hard rules decide the formula, so its weight changes nothing
        return 0.0
    if not l2:
        return math.log(max(holds, 5e-324)) - math.log(max(fails, 5e-324)) - log_odds
    from scipy.optimize import brentq

    bound = min(2 / l2, abs(log_odds) + 1500)
    return float(
        brentq(_slope, -bound, bound, (log_odds, fails, holds, l2), xtol=1e-15 / (1 + l2), maxiter=999)
    )


def lbfgs(objective: Objective, point: Point, report: Report) -> Point:
    """Run L-BFGS, and start it afresh wherever it stops before `report` says so."""
    going = True

    def note(loss: float, mismatch: float) -> bool:
        nonlocal going
        going = report(loss, mismatch)
        return going

    if can_walk(objective.family.plan):  # a sweep gives each weight its order of magnitude
        point = alternate(objective, point, lambda loss, mismatch: False)
        note(point.loss, objective.mismatch(point.gradient))
    while going and (further := _run_lbfgs(objective, point, note)) is not point:
        point = further
    return point


def _run_lbfgs(objective: Objective, anchor: Point, report: Report) -> Point:
    """Descend from `anchor`, in units in which a step of length 1 is Newton's for independent formulas."""
    from scipy.optimize import minimize

    free = objective.free
    variances = np.maximum(objective.targets.prod(axis=1), anchor.shares.prod(axis=1))[free] + objective.l2
    spreads = np.sqrt(np.maximum(variances, 1e-300))
    if not (length := math.hypot(*anchor.gradient / spreads)):
        return anchor
    units, latest, accepted = length / spreads, anchor, anchor
    resolution = _RESOLVED * (1 + abs(anchor.loss) + np.abs(anchor.weights).sum())
    latest_rise = accepted_rise = 0.0  # of the loss above the anchor's

    def change(step: Array) -> tuple[float, Array]:
        nonlocal latest, latest_rise
        weights = anchor.weights.copy()
        weights[free] = np.clip(weights[free] + units * step, -_FARTHEST, _FARTHEST)
        latest = objective.at(weights) if step.any() else anchor
        if latest.loss < RUNAWAY:  # the line search would never end
            accept(step)
        if abs(rise := latest.loss - accepted.loss) < resolution:  # the trapezoid rule keeps more digits
            rise = (latest.gradient + accepted.gradient) @ (latest.weights - accepted.weights)[free] / 2
        latest_rise = accepted_rise + rise
        return latest_rise / length / length, latest.gradient / spreads / length

    def accept(xk: Array) -> None:
        nonlocal accepted, accepted_rise
        accepted, accepted_rise = latest, latest_rise
        if not report(latest.loss, objective.mismatch(latest.gradient)):
            raise StopIteration

    options: Any = {"maxcor": _MEMORY, "ftol": 0, "gtol": 0, "maxiter": 2**31 - 1, "maxfun": 2**31 - 1}
    with suppress(StopIteration):
        minimize(change, np.zeros(len(free)), jac=True, method="L-BFGS-B", callback=accept, options=options)
    return accepted

"""Running the slices of a plan, here or on an executor, and combining them in a fixed order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import Any, Generic, TypeVar

from tnformal.engine.arithmetic import Arithmetic, Value
from tnformal.engine.entries import Array
from tnformal.engine.limits import CURRENT
from tnformal.engine.planning import Plan

Result = TypeVar("Result")

_MAX_TASKS = 256
_LONG = 10**7  # multiplications from which progress is reported


@dataclass(frozen=True)
class Job(Generic[Result]):
    """What to do with a slice, given its plan, leaves, arithmetic and number, and how to join two results."""

    work: Callable[[Plan, list[Value], Any, int], Result]
    combine: Callable[[Any, Result, Result], Result]
    passes: int = 1


def fixed_states(plan: Plan, index: int) -> dict[int, int]:
    """Return the states that slice number `index` gives the sliced labels."""
    states = {}
    for label in plan.sliced:
        index, states[label] = divmod(index, plan.layout.dims[label])
    return states


def run(
    job: Job[Result], plan: Plan, arrays: Sequence[Array], arithmetics: Sequence[Arithmetic]
) -> list[Result]:
    """Do `job` on every slice, once in each arithmetic. The result does not depend on who runs the slices."""
    _, _, executor, progress = CURRENT.get()
    if plan.cost * len(arithmetics) < _LONG:
        progress = None
    if not plan.sliced and not progress:
        return [job.work(plan, arithmetic.load(arrays), arithmetic, 0) for arithmetic in arithmetics]
    parts = min(plan.slices, _MAX_TASKS)
    ranges = [range(*ends) for ends in pairwise(plan.slices * part // parts for part in range(parts + 1))]
    tasks = [(arithmetic, indices) for arithmetic in arithmetics for indices in ranges]
    futures = []
    try:
        if executor and plan.sliced:
            for arithmetic, indices in tasks:
                futures.append(executor.submit(_run_range, job, plan, arrays, arithmetic, indices))
            futures.reverse()
        results: list[Result] = []
        for done, (arithmetic, indices) in enumerate(tasks):
            if futures:
                result = futures[-1].result()
                futures.pop()
            else:
                work = plan.cost * job.passes / parts
                metered = _Metered(arithmetic, progress, done, len(tasks), work) if progress else arithmetic
                result = _run_range(job, plan, arrays, metered, indices)
            results.append(job.combine(arithmetic, results.pop(), result) if indices.start else result)
            if progress:
                progress((done + 1) / len(tasks))
        return results
    finally:
        for future in futures:  # after an error or Ctrl-C
            future.cancel()


def _run_range(
    job: Job[Result], plan: Plan, arrays: Sequence[Array], arithmetic: Any, indices: range
) -> Result:
    def one(index: int) -> Result:
        fixed = fixed_states(plan, index)
        leaves = [
            array
            if fixed.keys().isdisjoint(scope)
            else array[(*(fixed.get(v, slice(None)) for v in scope), ...)]
            for array, scope in zip(arrays, plan.layout.scopes, strict=True)
        ]
        return job.work(plan, arithmetic.load(leaves), arithmetic, index)

    return reduce(lambda total, result: job.combine(arithmetic, total, result), map(one, indices))


@dataclass
class _Metered:
    """An arithmetic that reports its multiplications, so that even one long slice shows progress."""

    arithmetic: Arithmetic
    progress: Callable[[float], None]
    done: float
    tasks: int
    work: float
    share: float = 0.0

    def multiply(self, left: Array, left_note: Any, right: Array, right_note: Any) -> Value:
        self.share = min(1, self.share + left.size * right.shape[2] / self.work)
        if left.size * right.shape[2] > self.work / 1000:
            self.progress((self.done + self.share) / self.tasks)
        return self.arithmetic.multiply(left, left_note, right, right_note)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.arithmetic, name)

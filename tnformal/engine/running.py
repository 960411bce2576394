"""Running the slices of a plan, here or on an executor, and combining them in a fixed order."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing, nullcontext
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

from tnformal.engine.arithmetic.interface import Arithmetic, Value
from tnformal.engine.blas_threads import has_many_short_products, one_thread
from tnformal.engine.cache import Cache
from tnformal.engine.limits import CURRENT, ENTRY_BYTES, memory_limit
from tnformal.engine.planning.plan import Plan
from tnformal.engine.planning.slicing import STEP_COST
from tnformal.engine.problem import Array
from tnformal.engine.sharing import Shared, share
from tnformal.errors import LimitError

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Result = TypeVar("Result")

_MIN_TASKS, _MAX_TASKS = 8, 256
_FREE_TRAFFIC = 2**26  # bytes that any contraction may exchange with its workers
_COST_PER_BYTE = 1000  # multiplications that earn it one more
_STEP_BYTES = 200  # of a pickled step, roughly
_FRESH_PAGES = 2**17  # multiplications from which arrays are large enough to come from the system
_LARGEST_KEPT = 2**25 - 2**16  # bytes; glibc learns nothing from a larger array
_LONG = 10**7  # multiplications from which progress is reported


@dataclass(frozen=True)
class Job(Generic[Result]):
    """What to do with a slice, given its plan, leaves, arithmetic and number, and how to join two results."""

    work: Callable[[Plan, list[Value], Any, int], Result]
    combine: Callable[[Any, Result, Result], Result]
    passes: int = 1
    needs_only_root: bool = False
    """Whether `work` can start from what slices share, as it reads no other node."""

    def run(self, plan: Plan, arrays: Sequence[Array], arithmetics: Sequence[Arithmetic]) -> list[Result]:
        """Do the job on every slice, once in each arithmetic. Who runs the slices changes no result."""
        return _run(self, plan, arrays, arithmetics)


def add_slices(arithmetic: Arithmetic, one: Array, other: Array) -> Array:
    """Join the collected results of two slices."""
    return arithmetic.add(one, other)


def fixed_states(plan: Plan, index: int) -> dict[int, int]:
    """Return the states that slice number `index` gives the sliced labels."""
    states = {}
    for label in plan.sliced:
        index, states[label] = divmod(index, plan.skeleton.dims[label])
    return states


def _run(
    job: Job[Result], plan: Plan, arrays: Sequence[Array], arithmetics: Sequence[Arithmetic]
) -> list[Result]:
    _, _, executor, progress = CURRENT.get()
    if plan.cost * len(arithmetics) < _LONG:
        progress = None
    if not plan.sliced and plan.cost >= _FRESH_PAGES:
        _keep_freed_memory(plan.peak_memory(job.passes > 1))
    if not (plan.sliced or progress or has_many_short_products(plan)):
        return [job.work(plan, arithmetic.load(arrays), arithmetic, 0) for arithmetic in arithmetics]
    parts = _count_tasks(plan, arrays)
    ranges = [range(*ends) for ends in pairwise(plan.slices * part // parts for part in range(parts + 1))]
    tasks = [(arithmetic, indices) for arithmetic in arithmetics for indices in ranges]
    run_range = partial(_run_range, job, plan, arrays, Cache(1))

    def here() -> Generator[Result, None, None]:
        for done, (arithmetic, indices) in enumerate(tasks):
            work = (plan.cost + STEP_COST * len(plan.products)) * job.passes / parts
            metered = _Metered(arithmetic, progress, done, len(tasks), work) if progress else arithmetic
            yield run_range(metered, indices)

    if executor and plan.sliced:
        size = _result_bytes(plan)
        ahead = max(2, memory_limit(4 * size * len(tasks)) // (4 * size))
        outcomes = in_order(executor, (partial(run_range, *task) for task in tasks), ahead)
    else:
        outcomes = here()
    results: list[Result] = []
    with closing(outcomes):
        for done, (arithmetic, indices) in enumerate(tasks, 1):
            results.append(next(outcomes))
            if indices.start:
                results[-2:] = [job.combine(arithmetic, *results[-2:])]
            if progress:
                progress(done / len(tasks))
    return results


def _keep_freed_memory(size: int) -> None:
    """Spare the steps a page fault for each page that they write, which can take a quarter of their time.

    glibc hands a freed array back to the system, unless it has seen one of half that size go before.
    """
    np.empty(min(size // 2, _LARGEST_KEPT), np.uint8)  # never written, so it takes no memory


def _count_tasks(plan: Plan, arrays: Sequence[Array]) -> int:
    """A task carries all its inputs, so that any worker can repeat it. Large inputs make for few tasks.

    The count is the same without an executor, as it fixes the order in which floats are added.
    """
    traffic = sum(array.nbytes for array in arrays) + _STEP_BYTES * len(plan.products) + _result_bytes(plan)
    affordable = (_FREE_TRAFFIC + plan.cost // _COST_PER_BYTE) // traffic
    return min(plan.slices, _MAX_TASKS, max(_MIN_TASKS, affordable))


def _result_bytes(plan: Plan) -> int:
    """Bound the output or all marginals, with an exponent for each entry."""
    return 2 * ENTRY_BYTES * (plan.skeleton.size(plan.skeleton.output) + sum(plan.skeleton.dims))


def in_order(
    executor: "Executor", calls: Iterable[Callable[[], Result]], ahead: int
) -> Generator[Result, None, None]:
    """Yield the results of `calls`. At most `ahead` are out at once, so few can wait behind a slow one."""
    from concurrent.futures import BrokenExecutor, CancelledError

    futures: deque[Future[Result]] = deque()

    def oldest() -> Result:
        futures[0].exception()  # it stays in line during the wait, to be cancelled with the others
        return futures.popleft().result()

    try:
        for call in calls:
            if len(futures) == ahead:
                yield oldest()
            try:
                futures.append(executor.submit(call))
            except Exception as error:  # each executor has its own way to say that it is closed
                raise BrokenExecutor from error
        while futures:
            yield oldest()
    except Exception as error:
        # Dask's KilledWorker has no base class to know it by, and Dask may not be installed.
        if (
            isinstance(error, BrokenExecutor | CancelledError | OSError)
            or type(error).__name__ == "KilledWorker"
        ):
            raise LimitError(
                "the workers died or went away before the slices were done; if they ran out of memory, "
                "lower --memory (in Python: tnformal.resources)"
            ) from error
        raise
    finally:
        for future in reversed(futures):  # after an error or Ctrl-C
            future.cancel()


def _run_range(
    job: Job[Result], plan: Plan, arrays: Sequence[Array], latest: Cache, arithmetic: Any, indices: range
) -> Result:
    """`latest` holds what the slices share in one arithmetic, for the ranges that run in this process."""
    shared = Shared(plan, list(range(len(arrays))), [])
    if job.needs_only_root and plan.sliced:
        plain: Any = arithmetic.arithmetic if isinstance(arithmetic, _Metered) else arithmetic
        shared = latest.get(plain, lambda: share(plan, arrays, plain), lambda _: 1)
    varying = [(arrays[k], plan.skeleton.scopes[k]) for k in shared.varying]

    def one(index: int) -> Result:
        fixed = fixed_states(plan, index)
        leaves = [
            array
            if fixed.keys().isdisjoint(scope)
            else array[(*(fixed.get(v, slice(None)) for v in scope), ...)]
            for array, scope in varying
        ]
        return job.work(shared.plan, arithmetic.load(leaves) + shared.values, arithmetic, index)

    with one_thread() if has_many_short_products(plan) else nullcontext():
        total = one(indices[0])
        for index in indices[1:]:
            total = job.combine(arithmetic, total, one(index))
    return total


@dataclass
class _Metered:
    """An arithmetic that reports its multiplications, so that even one long slice shows progress."""

    arithmetic: Arithmetic
    progress: Callable[[float], None]
    done: float
    tasks: int
    work: float
    share: float = 0.0
    due: float = 0.0

    def multiply(self, left: Array, left_note: Any, right: Array, right_note: Any) -> Value:
        self.share = min(1, self.share + (left.size * right.shape[2] + STEP_COST) / self.work)
        if self.share >= self.due:
            self.due = self.share + 0.001
            self.progress((self.done + self.share) / self.tasks)
        return self.arithmetic.multiply(left, left_note, right, right_note)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.arithmetic, name)

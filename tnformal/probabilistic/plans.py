"""What a user sees of a contraction plan."""

import math
from dataclasses import dataclass

from tnformal import engine
from tnformal.engine import format_bytes
from tnformal.errors import InputError


@dataclass(frozen=True, repr=False)
class Plan:
    """How a Markov network will be contracted. `MarkovNetwork.plan` makes one, for a query's `plan=`."""

    _compiled: engine.Plan
    _taped: bool

    @property
    def cost(self) -> int:
        """The multiplications of one contraction. All marginals together take about three times as many."""
        return self._compiled.cost

    @property
    def peak_memory(self) -> int:
        """A bound on the bytes of the arrays that one slice holds at a time, in float arithmetic.

        The results, and a few megabytes of buffers, come on top.
        """
        return self._compiled.peak_memory(self._taped)

    @property
    def slices(self) -> int:
        """The number of parts in which the contraction runs so as to fit in memory."""
        return self._compiled.slices

    def __repr__(self) -> str:
        memory = format_bytes(self.peak_memory)
        return (
            f"<Plan: cost 2^{math.log2(max(self.cost, 1)):.1f}, peak memory {memory}, slices {self.slices}>"
        )


def compiled(plan: Plan | None) -> engine.Plan | None:
    """Return the engine's side of a plan."""
    if plan is None:
        return None
    if not isinstance(plan, Plan):
        raise InputError(f"the plan must be one that MarkovNetwork.plan returned, not {plan!r}")
    return plan._compiled

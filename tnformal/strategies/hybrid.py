"""Strategies for Section 6: Hybrid Logic Networks, and data to learn them from."""

import itertools
from collections.abc import Sequence

from hypothesis import strategies as st

from tnformal.engine import Entry
from tnformal.hybrid import HybridLogicNetwork
from tnformal.logical import Formula, atom, holds
from tnformal.strategies.arguments import reads_lists, require_range
from tnformal.strategies.logical import formulas

_ATOMS = ("a", "b", "c")
_WEIGHTS: st.SearchStrategy[Entry] = st.sampled_from((1.0, -0.5, 0, 2.25, -3, 0.125, 10.0))


def _statistics(atoms: Sequence[str], max_formulas: int) -> st.SearchStrategy[list[Formula]]:
    require_range("formulas", 1, max_formulas)
    # Lists are mostly short by themselves, and formulas interact only where there are several.
    sizes = st.sampled_from([*range(2, max_formulas + 1), *range(max_formulas, 0, -1)])
    return sizes.flatmap(
        lambda size: st.lists(formulas(atoms, max_connectives=2), min_size=size, max_size=size)
    )


@reads_lists
@st.composite
def hybrid_logic_networks(
    draw: st.DrawFn,
    atoms: Sequence[str] = _ATOMS,
    *,
    max_formulas: int = 4,
    weights: st.SearchStrategy[Entry] = _WEIGHTS,
) -> HybridLogicNetwork:
    """Networks on all of `atoms` with any mix of soft formulas and hard ones, true or false.

    The hard values are those of one drawn state, so there is always a distribution.
    """
    statistic = draw(_statistics(atoms, max_formulas))
    state = {name: draw(st.booleans()) for name in atoms}
    hard = {k: int(holds(formula, state)) for k, formula in enumerate(statistic) if draw(st.booleans())}
    return HybridLogicNetwork(statistic, hard=hard, weights=[draw(weights) for _ in statistic], atoms=atoms)


@reads_lists
@st.composite
def datasets(
    draw: st.DrawFn, atoms: Sequence[str] = _ATOMS, *, min_rows: int = 1, max_rows: int = 8
) -> dict[str, list[int]]:
    """A column of 0 and 1 for each atom."""
    require_range("rows", min_rows, max_rows, least=1)
    rows = draw(st.integers(min_rows, max_rows))
    return {name: [draw(st.integers(0, 1)) for _ in range(rows)] for name in atoms}


@reads_lists
@st.composite
def learning_problems(
    draw: st.DrawFn, atoms: Sequence[str] = _ATOMS, *, max_formulas: int = 3
) -> tuple[list[Formula], dict[str, list[int]]]:
    """Formulas and a dataset. Some formulas come out hard, and often no finite weights match the others.

    The rows are drawn from a list of all states, so keep to a few atoms.
    """
    statistic = draw(_statistics(atoms, max_formulas))
    states = [dict(zip(atoms, bits, strict=True)) for bits in itertools.product((1, 0), repeat=len(atoms))]
    spare = [name for name in atoms if name not in statistic[0].atoms] or atoms
    if len(statistic) > 1 and draw(st.booleans()):
        # Data that never tells a formula from a stronger one lies on a face, which chance seldom finds.
        statistic[1] = statistic[0] & atom(draw(st.sampled_from(spare)))
        states = [state for state in states if holds(statistic[0].iff(statistic[1]), state)]
    elif len(statistic) < max_formulas and draw(st.booleans()):
        # Nor does it often find a hard rule that shifts the odds of a soft one.
        statistic.append(statistic[0] | atom(draw(st.sampled_from(spare))))
        states = [state for state in states if holds(statistic[-1], state)]
    rows = [state for state in states for _ in range(draw(st.sampled_from([1, 0, 2, 0])))] or states
    return statistic, {name: [row[name] for row in rows] for name in atoms}

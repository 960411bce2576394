"""The routes that only large networks take: the thresholds that open each, and the calls that betray it."""

import pkgutil
from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pytest

from tnformal.engine import best_state, forget_plans
from tnformal.engine.arithmetic.choosing import WIDE_GROWTH
from tnformal.engine.planning.tree import measure

SEARCH = {
    "planning.tree_search._LOAD_PER_MOVE": 1e-6,
    "planning.tree_search._MIN_MOVES": 0,
    "planning.tree_search._MAX_MOVES": 700,
    "planning.annealing._NEGLIGIBLE": 0,
}
MIN_FILL = {"planning.tree_search._ANY_ORDER_STATES": 0}  # its first order leaves annealing little to gain
CHUNKS = {
    "sampling.CHUNK": 6,
    "arithmetic.wide.CHUNK": 6,
    "arithmetic.maximum.CHUNK": 6,
    "arithmetic.maximum._OBJECT_CHUNK": 6,
    "arithmetic.floats._TINY": 0,
    "arithmetic.interface._LONG_INNER_PRODUCT": 0,
}
NO_EARLY_SUMS = {"shortcuts.tables._ROOM": 0}
LEVELS = {"planning.levels._MIN_SAVED": 0}
LOW_LEVELS = LEVELS | {"planning.levels._SMALL": 12}
ROOMY_LEVELS = LEVELS | {"planning.levels._TERM_BYTES": 1}
FEW_TASKS = {"running._MAX_TASKS": 2}
RESIDUES = {"arithmetic.choosing.OBJECT_COST": 10**9, "arithmetic.residues._EXACT": 2.0**45}
NO_ROOM_TO_WIDEN = {"arithmetic.floats.CHUNK": 0}
SPLIT_LOGARITHMS = {"arithmetic.choosing._HUGE_EXPONENT": -1}
ROUNDED_MAXIMUM = {"arithmetic.choosing._MAX_EXACT_COST": 0}


class Call(NamedTuple):
    """A finished call, and how often each watched function was called within it."""

    arguments: tuple
    result: Any
    within: Counter


def _has_new_nodes(call):
    skeleton, tree, *_ = call.arguments
    return set(map(frozenset, measure(skeleton, call.result).scopes)) != set(map(frozenset, tree.scopes))


def _maximum(name, dtype):
    return lambda call: (type(call.result[1]).__name__, call.result[1].dtype.__name__) == (name, dtype)


def _draws_in_chunks(call):
    return call.within["sampling._inverse_transform"] > sum(bool(step.summed) for step in call.arguments[0])


# For each route: a function, by the name under which it is called, and what a call of it must show.
SIGNS = {
    "pruning": ("planning.plan.surviving_states", lambda call: call.result),
    "restarts": ("planning.tree_search.min_fill", lambda call: call.arguments[2]),
    "annealing": ("planning.tree_search.anneal", _has_new_nodes),
    "levels": ("contraction.run_in_bulk", lambda call: call.result and len(call.result.levels.ends) > 1),
    "marginals of levels": ("contraction.masses_in_bulk", lambda call: np.size(call.result) > 1),
    "levels out of range": ("bulk._add_products", lambda call: not call.result),
    "slices": ("running._run_range", lambda call: len(call.arguments[-1]) > 1),
    "residues": ("arithmetic.choosing.rebuild", lambda call: len(call.arguments[1]) > 1),
    "chunks of residues": (
        "arithmetic.residues.Residues.multiply",
        lambda call: call.within["arithmetic.residues.matmul"] > 1,
    ),
    "wide floats": ("arithmetic.wide.multiply", lambda call: True),
    "chunks of wide floats": (
        "arithmetic.wide.multiply",
        lambda call: call.within["arithmetic.wide.add"] > 1,
    ),
    "finer slices for wide floats": (
        "arithmetic.choosing.within_limits",
        lambda call: call.arguments[2] == WIDE_GROWTH and call.result.slices > call.arguments[0].slices,
    ),
    "long inner products": ("arithmetic.interface.np.einsum", lambda call: True),
    "chunks of draws": ("sampling.random_states", _draws_in_chunks),
    "chunks of maxima": ("arithmetic.maximum.Maximum.multiply", lambda call: call.within["times"] > 2),
    "maxima of int64": ("best_state.maximum_for", _maximum("Maximum", "int64")),
    "maxima of objects": ("best_state.maximum_for", _maximum("Maximum", "object")),
    "maxima of logarithms": ("best_state.maximum_for", _maximum("MaximumOfLogarithms", "float64")),
    "maxima of split logarithms": (
        "best_state.maximum_for",
        _maximum("MaximumOfSplitLogarithms", "complex128"),
    ),
}
_COUNTED = ["arithmetic.residues.matmul", "arithmetic.wide.add", "sampling._inverse_transform"]


@contextmanager
def lowered(thresholds):
    """Lower the thresholds, and yield a set that gathers the routes taken."""
    taken, calls = set(), Counter()

    def counted(name, function):
        def count(*arguments):
            calls[name] += 1
            return function(*arguments)

        return count

    def watched(route, function, shows):
        def watch(*arguments, **keywords):
            before = calls.copy()
            result = function(*arguments, **keywords)
            if route not in taken and shows(Call(arguments, result, calls - before)):
                taken.add(route)
            return result

        return watch

    def counting_maximum(*arguments, choose=best_state.maximum_for):
        plan, arithmetic = choose(*arguments)
        return plan, replace(arithmetic, times=counted("times", arithmetic.times))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(best_state, "maximum_for", counting_maximum)
        for name, value in thresholds.items():
            patch.setattr(f"tnformal.engine.{name}", value)
        for name in _COUNTED:
            patch.setattr(f"tnformal.engine.{name}", counted(name, _find(name)))
        for route, (name, shows) in SIGNS.items():
            patch.setattr(f"tnformal.engine.{name}", watched(route, _find(name), shows))
        forget_plans()  # they were made under other thresholds
        try:
            yield taken
        finally:
            forget_plans()


def _find(name):
    return pkgutil.resolve_name(f"tnformal.engine.{name}")

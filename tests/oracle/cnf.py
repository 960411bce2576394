"""Model counts by trying every assignment."""

import itertools
import math


def count(size, clauses, weights=None, shown=None):
    """Add the weights of the assignments to `shown` that extend to a model. `weights` maps literals."""
    shown = range(1, size + 1) if shown is None else shown
    assignments = map(set, itertools.product(*[(-v, v) for v in range(1, size + 1)]))
    models = [true for true in assignments if all(true.intersection(clause) for clause in clauses)]
    visible = {frozenset(literal for literal in true if abs(literal) in shown) for true in models}
    return sum(math.prod((weights or {}).get(literal, 1) for literal in true) for true in visible)

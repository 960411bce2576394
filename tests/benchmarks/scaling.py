"""All marginals of a chain and of a tree, at two sizes a factor of ten apart."""

from functools import partial

import numpy as np

import tnformal as tn
from tests.benchmarks import report
from tests.benchmarks.settings import NoInputError, WrongAnswerError
from tests.benchmarks.timing import measure

SIZES = 10_000, 100_000
PARENTS = {
    "chain": lambda child, rng: child - 1,
    "binary tree": lambda child, rng: (child - 1) // 2,
    "random tree": lambda child, rng: rng.integers(child),
}


def run(settings):
    shapes = list(filter(settings.wants, PARENTS))
    if not shapes:
        raise NoInputError("no shape matches")
    header = "shape", *[f"{size:,} variables, ms" for size in SIZES], "ratio"
    yield report.table(header, (_row(shape, 12 * settings.cap) for shape in shapes))


def _row(shape, cap):
    small, large = (_time(shape, size, cap) for size in SIZES)
    ratio = "" if small.failure or large.failure else report.figure(large.seconds / small.seconds)
    return shape, report.milliseconds(small), report.milliseconds(large), ratio


def _time(shape, size, cap):
    rng = np.random.default_rng(0)
    parents = {child: PARENTS[shape](child, rng) for child in range(1, size)}
    tables = rng.dirichlet([1, 1], (size, 2))
    timing = measure(partial(_contestant, parents, tables), cap, patience=size / 10_000, digest=_stack)
    if not timing.failure and not np.allclose(timing.answer, _forward(parents, tables), rtol=0, atol=1e-9):
        raise WrongAnswerError(f"the marginals of the {shape} of {size:,} differ from a forward pass")
    return timing


def _contestant(parents, tables):
    variables = [tn.Variable(str(number), 2) for number in range(len(tables))]
    edges = [tn.Tensor(tables[child], [variables[p], variables[child]]) for child, p in parents.items()]
    return tn.MarkovNetwork([tn.Tensor(tables[0, 0], variables[:1]), *edges], variables).marginals


def _stack(marginals):
    return np.array([marginal.values for marginal in marginals.values()])


def _forward(parents, tables):
    marginals = [tables[0, 0]]
    for child, parent in parents.items():
        marginals.append(marginals[parent] @ tables[child])
    return marginals

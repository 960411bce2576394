"""Section 6 by brute force. Of a network, the oracle reads `formulas`, `hard`, `weights` and `atoms`."""

import itertools
import math
from fractions import Fraction

from tests.oracle import core, logical


def states(atoms):
    return core.assignments(dict.fromkeys(atoms, (0, 1)))


def values(formulas, state):
    return tuple(logical.value(formula, state) for formula in formulas)


def mass(model, state, exp=math.exp):
    """The weight of a state before normalization."""
    truth = values(model.formulas, state)
    if any(truth[position] != value for position, value in model.hard.items()):
        return 0
    return math.prod(
        exp(weight) for weight, holds in zip(model.weights, truth, strict=True) if holds and weight
    )


def distribution(model, exp=math.exp):
    masses = {tuple(state.values()): mass(model, state, exp) for state in states(model.atoms)}
    total = sum(masses.values())
    return {state: Fraction(1) * value / total for state, value in masses.items()}


def probability(model, formula, exp=math.exp):
    space = states([*model.atoms, *formula.atoms])
    favourable = sum(mass(model, state, exp) for state in space if logical.value(formula, state))
    return Fraction(1) * favourable / sum(mass(model, state, exp) for state in space)


def covariance(model):
    """The covariances of the formulas' values, as a list of rows."""
    joint = distribution(model)
    truths = [(values(model.formulas, state), joint[tuple(state.values())]) for state in states(model.atoms)]
    positions = range(len(model.formulas))
    mean = [sum(chance * truth[k] for truth, chance in truths) for k in positions]
    return [
        [sum(chance * (t[j] - mean[j]) * (t[k] - mean[k]) for t, chance in truths) for k in positions]
        for j in positions
    ]


def hard_choices(formulas):
    """Every way to make some formulas hard, true or false, that leaves a state."""
    space = states([atom for formula in formulas for atom in formula.atoms])
    choices = {
        tuple(itertools.compress(enumerate(values(formulas, state)), chosen))
        for state in space
        for chosen in itertools.product((0, 1), repeat=len(formulas))
    }
    return [dict(choice) for choice in sorted(choices)]


def rows(columns):
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def means(formulas, columns):
    truths = [values(formulas, row) for row in rows(columns)]
    return tuple(Fraction(sum(column), len(truths)) for column in zip(*truths, strict=True))


def loss(model, columns):
    """The negative log likelihood, row by row."""
    joint = distribution(model)
    chances = [joint[tuple(row[atom] for atom in model.atoms)] for row in rows(columns)]
    return -sum(map(math.log, chances)) / len(chances) if all(chances) else math.inf


def is_matchable(formulas, rates):
    """Whether the rates lie in the relative interior of the hull of the values that the hard rules leave.

    In up to four dimensions, a hyperplane through 0/1 points has a normal with entries from -2 to 2.
    """
    assert len(formulas) <= 4
    space = states([atom for formula in formulas for atom in formula.atoms])
    vertices = {values(formulas, state) for state in space}
    vertices = [
        v for v in vertices if all(x == rate for x, rate in zip(v, rates, strict=True) if rate in (0, 1))
    ]
    scale = math.lcm(*(Fraction(rate).denominator for rate in rates))
    offsets = [[int(scale * (x - rate)) for x, rate in zip(v, rates, strict=True)] for v in vertices]
    for normal in itertools.product(range(-2, 3), repeat=len(formulas)):
        heights = [sum(n * x for n, x in zip(normal, offset, strict=True)) for offset in offsets]
        if any(heights) and max(heights) <= 0:
            return False
    return bool(vertices)

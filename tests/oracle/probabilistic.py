"""Section 3 and Appendix A by brute force, each definition as it is worded."""

import itertools
import math
from fractions import Fraction

from tests.oracle import core


def subsets(items):
    return [subset for size in range(len(items) + 1) for subset in itertools.combinations(items, size)]


def is_distribution(tensor, given=()):
    nonnegative = all(value >= 0 for value in core.entries(tensor).values())
    return nonnegative and all(total == 1 for total in core.contract(tensor, given).values())


def is_rank_one(tensors, first, second):
    """Whether every 2 x 2 minor vanishes in the matrix with the rows `first` and the columns `second`."""
    table, cut = core.contract(tensors, [*first, *second]), len(first)
    return all(
        table[x] * table[y] == table[x[:cut] + y[cut:]] * table[y[:cut] + x[cut:]]
        for x, y in itertools.combinations(table, 2)
    )


def three_factor_product(tensors, first, second, given):
    """P[first | given] P[second | given] P[given], with keys in that order of the variables."""
    left, right = core.normalize(tensors, first, given), core.normalize(tensors, second, given)
    prior = core.normalize(tensors, given)
    i, j = len(first), len(first) + len(second)
    states = core.contract(tensors, [*first, *second, *given])
    return {x: left[x[:i] + x[j:]] * right[x[i:]] * prior[x[j:]] for x in states}


def is_independent(tensors, first, second, given=()):
    """Definitions 10 and 11."""
    both = core.normalize(tensors, [*first, *second], given)
    left, right = core.normalize(tensors, first, given), core.normalize(tensors, second, given)
    i, j = len(first), len(first) + len(second)
    return all(value == left[x[:i] + x[j:]] * right[x[i:]] for x, value in both.items())


def share_edge(graph, *nodes):
    return any(set(nodes) <= set(scope) for scope in graph.edges.values())


def separates(graph, first, second, given):
    """Definition 13, by trying each sequence of distinct nodes outside `given` as a path."""
    free = [node for node in graph.nodes if node not in given]
    return not any(
        path[0] in first
        and path[-1] in second
        and all(share_edge(graph, *step) for step in itertools.pairwise(path))
        for length in range(2, len(free) + 1)
        for path in itertools.permutations(free, length)
    )


def separations(graph):
    """Every (first, second, given) of which the last separates the non-empty first two, up to their order."""
    for roles in itertools.product("abc-", repeat=len(graph.nodes)):
        first, second, given = (
            tuple(itertools.compress(graph.nodes, [r == role for r in roles])) for role in "abc"
        )
        if first and first < second and separates(graph, first, second, given):
            yield first, second, given


def is_markov(joint, graph):
    """Condition (ii) of Theorem 1."""
    return all(is_independent(joint, *separation) for separation in separations(graph))


def cliques(graph):
    pairs = itertools.combinations
    return [
        nodes for nodes in subsets(graph.nodes) if all(share_edge(graph, *pair) for pair in pairs(nodes, 2))
    ]


def is_clique_capturing(graph):
    """Definition 14."""
    return all(share_edge(graph, *clique) for clique in cliques(graph))


def interaction(tensor, scope, reference):
    """The alternating product of Lemmas 4 and 5, with keys in the order of `scope`."""
    table, states = core.entries(tensor), core.domains(tensor)
    return {
        tuple(x.values()): math.prod(
            Fraction(table[tuple(x[name] if name in part else reference[name] for name in tensor.names)])
            ** (-1)
            ** (len(scope) - len(part))
            for part in subsets(scope)
        )
        for x in core.assignments({name: states[name] for name in scope})
    }


def function_of(statistic):
    """The statistic as a dict from states of its arguments to states of its heads."""
    graph = core.contract(statistic.cores, [*statistic.arguments, *statistic.heads])
    cut = len(statistic.arguments)
    return {state[:cut]: state[cut:] for state, value in graph.items() if value}


def is_sufficient(joint, statistic, parameter):
    """Definition 15, for a statistic of all variables but the one called `parameter`."""
    sample, heads = (
        [variable.name for variable in group] for group in (statistic.arguments, statistic.heads)
    )
    return is_independent([joint, *statistic.cores], sample, [parameter], heads)


def entropy(tensors, names):
    return -sum(p * math.log(p) for p in core.normalize(tensors, names).values() if p)


def mutual_information(tensors, first, second, given=()):
    apart = entropy(tensors, [*first, *given]) + entropy(tensors, [*second, *given])
    return apart - entropy(tensors, [*first, *second, *given]) - entropy(tensors, given)


def exponential_weights(family, weights):
    """The textbook's base(x) exp(<weights, t(x)>) at each state of the arguments."""
    base = core.contract(family.base_measure, family.statistic.arguments)
    return {
        x: base[x] * math.exp(sum(weight * value for weight, value in zip(weights, values, strict=True)))
        for x, values in function_of(family.statistic).items()
    }

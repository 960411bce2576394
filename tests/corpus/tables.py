"""The formulas that are fitted to a table of 0 and 1 without a header, whose columns are x0, x1, ..."""

from itertools import combinations

import numpy as np
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.special import entr

L2 = 1e-4


def read(path):
    return np.loadtxt(path, delimiter=",", dtype=np.int8)


def all_pairs(table):
    return list(combinations(range(table.shape[1]), 2))


def cells(table):
    """Return the shares of the rows in which two columns have two values, indexed by values, then columns."""
    sides = 1.0 - table, 1.0 * table
    return np.array([[one.T @ other for other in sides] for one in sides]) / len(table)


def chow_liu_pairs(table):
    """Return the edges of a spanning tree with the largest mutual information."""
    joint = entr(cells(table)).sum(axis=(0, 1))
    information = np.add.outer(joint.diagonal(), joint.diagonal()) - joint
    tree = minimum_spanning_tree(np.triu(1 - information, 1))
    return sorted(np.transpose(tree.nonzero()).tolist())


def tree_log_likelihood(table, pairs):
    """Return the supremum of the mean log-likelihood on a tree, which is a sum of entropies."""
    joint = entr(cells(table)).sum(axis=(0, 1))
    return sum(joint[i, i] + joint[j, j] - joint[i, j] for i, j in pairs) - joint.trace()


def formulas(table, pairs):
    return [*(f"x{i}" for i in range(table.shape[1])), *(f"x{i} and x{j}" for i, j in pairs)]


def rules_text(table, pairs):
    return "".join(f"?: {formula}\n" for formula in formulas(table, pairs))

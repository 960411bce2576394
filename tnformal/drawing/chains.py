"""Layouts for the trees that have a shape of their own: a chain with legs, and a star."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from tnformal.drawing.geometry import Points, clearing_scale, directions
from tnformal.drawing.scene import Node, Wire

MAX_ARM, MAX_ARMS = 3, 6
"""A chain's arms have at most so many nodes, and each link of it has at most so many arms."""

Neighbours = list[list[int]]


def star(nodes: Sequence[Node], around: Neighbours, sizes: Points, gap: float) -> Points | None:
    """Spread the arms of a tree evenly around its one fork, unless that is a link of a chain."""
    forks = [k for k, others in enumerate(around) if len(others) > 2]
    if len(forks) != 1:
        return None
    arms = [_arm(around, forks[0], first) for first in around[forks[0]]]
    if nodes[forks[0]].is_tensor and len(arms) <= 4 and len(set(map(len, arms))) > 1:
        return None
    points = np.zeros((len(nodes), 2))
    turn = 2 * np.pi / len(arms)
    for k, arm in enumerate(arms):
        radii = np.arange(len(arm)) + max(1, len(arms) / 8)
        points[arm] = radii[:, None] * directions(np.array(np.pi / 2 - k * turn))
    return points * max(clearing_scale(points, sizes + gap * 0.6), gap + 18)


def chain(
    nodes: Sequence[Node], wires: Sequence[Wire], around: Neighbours, sizes: Points, gap: float
) -> Points | None:
    """Set a tree's spine from left to right, with outputs above and other arms below, if it has a spine."""
    arrows = {(wire.tail, wire.head) for wire in wires if wire.directed}
    spine = _spine(nodes, around, arrows)
    if not spine:
        return None
    points, right = np.zeros((len(nodes), 2)), 0.0
    for link in spine:
        arms = [_arm(around, link, first) for first in around[link] if first not in spine]
        above = [arm for arm in arms if (link, arm[0]) in arrows]
        if len(arms) > MAX_ARMS or any(len(arm) > MAX_ARM or len(around[arm[-1]]) > 1 for arm in arms):
            return None
        if arrows and len(around[link]) > 2 and not above:
            return None  # a syntax tree, which only gathers
        if not arrows and len(arms) > 1:
            above = arms[: len(arms) // 2]
        rows = {1: above, -1: [arm for arm in arms if arm not in above]}
        pitch = max([sizes[arm, 0].max() + gap / 2 for arm in arms], default=0)
        half = max(sizes[link, 0] + gap, max(map(len, rows.values())) * pitch) / 2
        points[link, 0], right = right + half, right + 2 * half
        for side, row in rows.items():
            for k, arm in enumerate(row):
                points[arm, 0] = points[link, 0] + (k - (len(row) - 1) / 2) * pitch
                points[arm, 1] = side * (gap + 20) * np.arange(1, len(arm) + 1)
    return points


def _spine(nodes: Sequence[Node], around: Neighbours, arrows: set[tuple[int, int]]) -> list[int]:
    """Return a longest path that leaves only arms aside, from its first end; none if its arrows disagree."""
    forks = [k for k, others in enumerate(around) if len(others) > 2]
    if not forks:
        ends = list(range(len(nodes))) if len(nodes) > 2 else [0]
    elif any(nodes[k].is_tensor for k in forks):
        ends = [k for k, others in enumerate(around) if len(others) > 1 + (not nodes[k].is_tensor)]
    else:  # as in a hidden Markov model, whose last state has but two tensors
        inner = [k for k, others in enumerate(around) if sum(len(around[other]) > 1 for other in others) > 1]
        ends = forks + [k for k in inner if not nodes[k].is_tensor]
    spine = _longest_path(around, _longest_path(around, ends[0], ends)[-1], ends)
    forward, backward = (not arrows.isdisjoint(pairwise(way)) for way in (spine, spine[::-1]))
    if forward and backward:
        return []
    return spine[::-1] if backward or (not forward and spine[0] > spine[-1]) else spine


def _longest_path(around: Neighbours, start: int, ends: Sequence[int]) -> list[int]:
    paths, waiting = {start: [start]}, [start]
    for k in waiting:
        for other in around[k]:
            if other not in paths:
                paths[other] = [*paths[k], other]
                waiting.append(other)
    return max((paths[end] for end in ends), key=len)


def _arm(around: Neighbours, root: int, first: int) -> list[int]:
    """Follow the wires from `root` through `first`, up to an end or a fork."""
    arm = [root, first]
    while len(around[arm[-1]]) == 2:
        arm += [other for other in around[arm[-1]] if other != arm[-2]]
    return arm[1:]

"""Choose a layout for each connected piece of a network from its shape, and set the pieces side by side."""

from collections.abc import Sequence

import numpy as np

from tnformal.drawing.chains import chain, star
from tnformal.drawing.geometry import Points
from tnformal.drawing.layers import layers
from tnformal.drawing.scene import Node, Wire
from tnformal.drawing.stress import stress

_PAGE_WIDTH = 480


def layout(nodes: Sequence[Node], wires: Sequence[Wire], gap: float) -> tuple[Points, list[Points]]:
    """Return the centre of each node, and the route of each wire from its tail's centre to its head's."""
    pieces = []
    # A computation rises from its arguments, as in the paper. A Bayesian network descends from its causes.
    rising = not any(nodes[wire.tail].role == "tensor" and wire.directed for wire in wires)
    for members in _components(len(nodes), wires):
        local = {k: position for position, k in enumerate(members)}
        own = {
            k: Wire(local[w.tail], local[w.head], w.directed) for k, w in enumerate(wires) if w.tail in local
        }
        part = [nodes[k] for k in members]
        points, routes = _connected(part, list(own.values()), gap, rising)
        corners = np.vstack([points - _room(part) / 2, points + _room(part) / 2, *routes])
        pieces.append((members, points, dict(zip(own, routes, strict=True)), corners))

    extents = [np.ptp(corners, axis=0) + gap for *_, corners in pieces]
    width = max(_PAGE_WIDTH, 1.3 * np.sqrt(sum(extent.prod() for extent in extents)))
    centres, placed = np.zeros((len(nodes), 2)), dict[int, Points]()
    left = top = bottom = 0.0
    for (members, points, by_wire, corners), extent in zip(pieces, extents, strict=True):
        if left and left + extent[0] > width:
            left, top = 0, bottom
        shift = np.array([left - corners[:, 0].min(), top - corners[:, 1].max()])
        centres[members] = points + shift
        placed |= {k: route + shift for k, route in by_wire.items()}
        left, bottom = left + extent[0], min(bottom, top - extent[1])
    return centres, [placed[k] for k in range(len(wires))]


def _connected(nodes: list[Node], wires: list[Wire], gap: float, rising: bool) -> tuple[Points, list[Points]]:
    if not wires:
        return np.zeros((1, 2)), []
    ends, sizes = np.array([wire[:2] for wire in wires]), _room(nodes)
    directed = any(wire.directed for wire in wires)
    points = None
    if len(wires) < len(nodes):
        around = _neighbours(len(nodes), wires)
        points = None if directed else star(nodes, around, sizes, gap)
        # One computation, or one with its activation, reads better as layers.
        stacked = any(node.role in ("hard", "soft", "activation", "undecided") for node in nodes)
        if points is None and not (directed and (stacked or sum(node.is_tensor for node in nodes) == 1)):
            points = chain(nodes, wires, around, sizes, gap)
    if points is None and directed and (layered := layers(nodes, wires, gap)):
        mirror = np.array([1, 1 if rising else -1])
        return layered[0] * mirror, [route * mirror for route in layered[1]]
    if points is None:
        points = stress(ends, sizes, gap)
    return points, list(points[ends])


def _room(nodes: Sequence[Node]) -> Points:
    """Return the size of each node, or of the name that has to fit beside it."""
    return np.array([(node.beside or node).size for node in nodes], dtype=float)


def _neighbours(count: int, wires: Sequence[Wire]) -> list[list[int]]:
    around: list[list[int]] = [[] for _ in range(count)]
    for tail, head, _ in wires:
        around[tail].append(head)
        around[head].append(tail)
    return around


def _components(count: int, wires: Sequence[Wire]) -> list[list[int]]:
    around, seen, components = _neighbours(count, wires), set(), []
    for start in range(count):
        if start not in seen:
            seen.add(start)
            members = [start]
            for k in members:
                fresh = [other for other in around[k] if other not in seen]
                seen.update(fresh)
                members += fresh
            components.append(sorted(members))
    return components

"""A finished picture as plain geometry: messages, names, open legs and the legend go where there is room."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tnformal.drawing.geometry import Points, crosses, directions, overlaps, to_border
from tnformal.drawing.scene import INK, LOOKS, MESSAGE_INK, Lettering, Node, Wire, node

# In the order of preference: right, above, left, below, and then the slants.
_SIDES = directions(np.pi / 8 * np.array([0, 4, 8, 12, 2, 6, 14, 10, 1, 3, 5, 7, 9, 11, 13, 15]))


class Stroke(NamedTuple):
    """A line through some points, with or without an arrowhead at the last."""

    points: Points
    arrow: bool = False
    ink: str = INK


class Sheet:
    """Nodes at their centres, and strokes between their outlines."""

    def __init__(
        self, nodes: Sequence[Node], centres: Points, wires: Sequence[Wire], routes: Sequence[Points]
    ):
        self.nodes, self.centres, self._wires = list(nodes), centres, wires
        self.sizes = np.array([node.size for node in nodes], dtype=float).reshape(-1, 2)
        self.strokes = [
            # An arrow into a bond would repeat the one that leaves it, if one does.
            Stroke(self._trimmed(route, tail, head), directed and not self._is_relay(head))
            for (tail, head, directed), route in zip(wires, routes, strict=True)
        ]
        pairs = [pair for stroke in self.strokes for pair in pairwise(stroke.points)]
        self._segments = np.array(pairs).reshape(-1, 2, 2)

    def bounds(self) -> tuple[Points, Points]:
        """Return the lower left and the upper right corner of all that is drawn."""
        corners = [self.centres - self.sizes / 2, self.centres + self.sizes / 2]
        points = np.vstack([*corners, *(stroke.points for stroke in self.strokes)])
        return (points.min(axis=0), points.max(axis=0)) if len(points) else (np.zeros(2), np.zeros(2))

    def add_messages(self, arrows: dict[tuple[int, int], Node]) -> None:
        """Bend an arrow from each sender to its receiver, to the left if that is free, and label it."""
        t = np.linspace(0, 1, 25)[:, None]
        summits: list[Points] = []
        for sender, receiver in arrows:
            start, end = self.centres[[sender, receiver]]
            normal = (end - start)[::-1] * [-1, 1] / np.linalg.norm(end - start)
            shared = self.centres[sorted(self._neighbours(sender) & self._neighbours(receiver))]
            if ((shared - start) @ normal).sum() < -2:  # the wire bends to the right, so pass outside it
                normal = -normal
            heights = (20, 28, 38, -20, 52, -28, -38)
            arcs = [start + t * (end - start) + 4 * t * (1 - t) * height * normal for height in heights]
            arcs = [self._trimmed(arc, sender, receiver, margin=3) for arc in arcs]
            arc = min(arcs, key=lambda arc: self._obstacles(arc, summits))
            self._add_stroke(Stroke(arc, True, MESSAGE_INK))
            summits.append(arc[len(arc) // 2])
        for label, summit, pair in zip(arrows.values(), summits, arrows, strict=True):
            outward = summit - self.centres[list(pair)].mean(axis=0)
            self._add_beside(label, summit, _SIDES[np.argsort(-_SIDES @ outward, kind="stable")], 1)

    def add_names(self) -> None:
        """Write the name beside each dot and bond, at the end of a leg if the variable is open."""
        for k, dot in enumerate(list(self.nodes)):
            if dot.beside and not dot.has_leg:
                self._add_beside(dot.beside, self.centres[k], _SIDES, 3 + dot.size[0] / 3)
            elif dot.beside:
                self._add_beside(dot.beside, self.centres[k], _SIDES[[3, *range(16)]], 16, leg=True)
                self._add_stroke(Stroke(self._trimmed(self.centres[[k, -1]], k, -1)))

    def add_legend(self, letter: Lettering) -> None:
        """Explain the roles below the picture, unless there is only one."""
        present = {node.role for node in self.nodes}
        roles = [role for role, look in LOOKS.items() if role in present and look.meaning]
        if len(set(roles) - {"open"}) < 2 and present.isdisjoint(["hard", "soft", "constraint"]):
            roles = [role for role in roles if role == "open"]
        entries = {role: node("caption", LOOKS[role].meaning, letter) for role in roles}
        if "message" in present:
            entries["message"] = node("caption", "messages, in their order", letter)
        low, high = self.bounds()
        rows: list[list[str]] = [[]]
        widths = {role: caption.size[0] + 32 for role, caption in entries.items()}
        for role in entries:
            if rows[-1] and sum(widths[r] for r in [*rows[-1], role]) > max(high[0] - low[0], 340):
                rows.append([])
            rows[-1].append(role)
        for line, row in enumerate(rows):
            at = np.array(
                [(low[0] + high[0] - sum(widths[role] for role in row)) / 2 + 14, low[1] - 22 - 17 * line]
            )
            for role in row:
                if role == "message":
                    self.strokes.append(Stroke(at + np.array([[-9, 0], [8, 0]]), True, MESSAGE_INK))
                else:
                    self._add_node(Node(role, "", (16 if LOOKS[role].shape == "hexagon" else 12, 12)), at)
                self._add_node(entries[role], at + np.array([widths[role] / 2 - 5, 0]))
                at = at + np.array([widths[role], 0])

    def _add_beside(
        self, label: Node, point: Points, sides: Points, distance: float, leg: bool = False
    ) -> None:
        """Take the first place near `point` that meets no node and the fewest lines."""
        size = np.array(label.size)
        while True:
            steps = distance + np.array([0, 4, 9])[:, None] + to_border(size, sides)
            places = (point + steps[..., None] * sides).reshape(-1, 1, 2)
            reach = 2 * (size + distance + 10)
            near = overlaps(point, reach, self.centres, self.sizes)
            lines = self._lines_in(point, reach)
            cost = crosses(lines[:, 0], lines[:, 1], places, size + 1).sum(axis=1).astype(float)
            cost[overlaps(places, size + 1, self.centres[near], self.sizes[near]).any(axis=1)] = np.inf
            if leg:
                # The leg itself has to stand clear of the wires that meet at the dot.
                middles = point + 11 * np.tile(sides, (3, 1))[:, None]
                cost += crosses(lines[:, 0], lines[:, 1], middles, np.full(2, 9.0)).sum(axis=1)
            if cost.min() < np.inf:
                return self._add_node(label, places[cost.argmin(), 0])
            distance += 12

    def _add_node(self, node: Node, centre: Points) -> None:
        self.nodes.append(node)
        self.centres, self.sizes = np.vstack([self.centres, centre]), np.vstack([self.sizes, node.size])

    def _add_stroke(self, stroke: Stroke) -> None:
        self.strokes.append(stroke)
        self._segments = np.vstack([self._segments, list(pairwise(stroke.points))])

    def _lines_in(self, centre: Points, size: Points) -> Points:
        return self._segments[crosses(self._segments[:, 0], self._segments[:, 1], centre, size)]

    def _obstacles(self, arc: Points, summits: list[Points]) -> int:
        """Weigh the nodes that an arc meets, the earlier arcs that it covers, and the lines it touches."""
        near = overlaps(arc.mean(axis=0), 2 * np.ptp(arc, axis=0) + 8, self.centres, self.sizes)
        met = crosses(arc[:-1, None], arc[1:, None], self.centres[near], self.sizes[near] + 3).any(axis=0)
        covered = overlaps(arc[len(arc) // 2], np.full(2, 7.0), np.reshape(summits, (-1, 2)), np.full(2, 7.0))
        lines = self._lines_in(arc.mean(axis=0), 2 * np.ptp(arc, axis=0))
        touched = crosses(lines[:, 0], lines[:, 1], arc[3:-3, None], np.full(2, 4.0)).any()
        return int(2 * met.sum() + 2 * covered.sum() + touched)

    def _is_relay(self, k: int) -> bool:
        return self.nodes[k].role == "bond" and any(wire.tail == k and wire.directed for wire in self._wires)

    def _neighbours(self, k: int) -> set[int]:
        return {tail + head - k for tail, head, _ in self._wires if k in (tail, head)}

    def _trimmed(self, route: Points, tail: int, head: int, margin: float = 0) -> Points:
        """Cut off what lies within the outlines of the nodes at both ends."""
        for k in tail, head:
            if self.sizes[k].any():
                outside = np.flatnonzero(~self._within(k, route, margin))
                first = max(outside[0], 1) if len(outside) else len(route) - 1
                steps = np.linspace(
                    route[first - 1],
                    route[first],
                    int(np.ptp(route[first - 1 : first + 1], axis=0).max() * 3) + 3,
                )
                inside = min(int(self._within(k, steps, margin).sum()), len(steps) - 2)
                route = np.vstack([steps[inside], route[first:]])
            route = route[::-1]
        return route

    def _within(self, k: int, points: Points, margin: float) -> NDArray[np.bool_]:
        (x, y), (width, height) = abs(points - self.centres[k]).T, self.sizes[k] / 2 + margin
        match LOOKS[self.nodes[k].role].shape:
            case "pill":
                return np.asarray(np.hypot(np.maximum(x - width + height, 0), y) < height)
            case "hexagon":
                return np.asarray((x + y / 2 < width) & (y < height))
        return np.asarray((x < width) & (y < height))

"""The nodes and wires of a picture, and how each kind of node looks. Lengths are in points."""

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import NamedTuple

from tnformal.drawing.parts import Parts, is_head
from tnformal.foundations.display import plain
from tnformal.foundations.variable import HelperName
from tnformal.logical.syntax.display import with_signs

MAX_LABEL = 24
FONT_SIZE, LINE_HEIGHT = 10, 12
INK, MESSAGE_INK = "#22272e", "#6b3fa0"


class Look(NamedTuple):
    """Roles that can meet in one picture differ in shape, line or darkness, and so survive grey print."""

    meaning: str
    shape: str
    fill: str
    line: str = "solid"
    width: float = 1
    ink: str = INK


LOOKS = {
    "variable": Look("", "pill", "white"),
    "helper": Look("", "pill", "#f1f2f4", width=0.5),
    "open": Look("open variable", "pill", "white", width=2.2),
    "end": Look("", "none", "white"),
    "bond": Look("", "none", "white"),
    "dot": Look("", "pill", INK),
    "tensor": Look("tensor", "box", "#d5dae1"),
    "constraint": Look("hard constraint", "box", "#9e2a2b", ink="white"),
    "computation": Look("computation", "rounded", "#c5defa"),
    "hard": Look("hard activation", "hexagon", "#9e2a2b", ink="white"),
    "soft": Look("soft activation", "hexagon", "#ffe0a3", "dashed"),
    "activation": Look("activation, hard and soft", "hexagon", "#f3b09a"),
    "undecided": Look("activation to be fitted", "hexagon", "white", "dotted"),
    "base measure": Look("base measure", "box", "#cfe8cf", width=2),
    "evidence": Look("evidence", "box", "#fff7c2", width=0.5),
    "message": Look("", "none", "white", ink=MESSAGE_INK),
    "caption": Look("", "none", "white"),
}


@dataclass(frozen=True)
class Node:
    """A shape with `label` inside. A dot or a bond has its name `beside` it; a dot may have a leg."""

    role: str
    label: str
    size: tuple[float, float]
    is_tensor: bool = False
    beside: "Node | None" = None
    has_leg: bool = False


class Wire(NamedTuple):
    """Joins two nodes by their positions. A directed wire runs from `tail` to `head`."""

    tail: int
    head: int
    directed: bool


Lettering = Callable[[str], tuple[str, float]]
"""Gives the text that is set for a label, and its width."""


def node(role: str, text: str, letter: Lettering, *, is_tensor: bool = False) -> Node:
    """Make a node that is large enough for its label."""
    label, width = letter(text)
    shape = LOOKS[role].shape
    if shape == "none":
        return Node(role, label, (width + 4, LINE_HEIGHT + 2))
    height = 20 if label or not is_tensor else 14
    padding = 6 if shape == "pill" and width < 16 else 16 if shape == "hexagon" else 11
    return Node(role, label, (max(width + padding, height), height), is_tensor)


def scene(
    parts: Parts, style: str, open: Collection[str], letter: Lettering
) -> tuple[list[Node], list[Wire]]:
    """Return the nodes, the tensors first and in their order, and the wires between them."""
    cores = parts.cores.values()
    nodes = [node(core.role, plain(core.label, MAX_LABEL), letter, is_tensor=True) for core in cores]
    position = {name: len(nodes) + k for k, name in enumerate(parts.variables)}
    wires = [
        Wire(k, position[name], True) if name in core.outputs else Wire(position[name], k, bool(core.outputs))
        for k, core in enumerate(cores)
        for name in core.names
    ]
    degrees = Counter(name for core in cores for name in core.names)
    if style == "tensor" and not open:
        open = {*parts.arguments, *(name for name in parts.variables if degrees[name] < 2)}
    for name, text in _labels(parts.variables).items():
        if style == "factor":
            nodes.append(
                node("open" if name in open else "helper" if is_head(name) else "variable", text, letter)
            )
        elif name in open and degrees[name] == 1:
            nodes.append(node("end", text, letter))
        elif name not in open and degrees[name] == 2:
            nodes.append(Node("bond", "", (0, 0), beside=node("caption", text, letter)))
        else:
            nodes.append(Node("dot", "", (5, 5), beside=node("caption", text, letter), has_leg=name in open))
    return nodes, wires


def _labels(names: tuple[str, ...]) -> dict[str, str]:
    """Shorten the names, and number those of a user that would then read alike."""
    labels, seen = {}, Counter[str]()
    for name in names:
        text = plain(with_signs(name[1 : name.rfind("]")]) if is_head(name) else name, MAX_LABEL)
        if not isinstance(name, HelperName):
            seen[text] += 1
            text += f" ({seen[text]})" if seen[text] > 1 else ""
        labels[name] = text
    return labels

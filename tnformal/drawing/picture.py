"""From a network to a figure or a file: take it apart, lay it out, label it, paint it."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from dataclasses import replace
from importlib.util import find_spec
from itertools import islice
from typing import TYPE_CHECKING, Literal

from tnformal.drawing.layout import layout
from tnformal.drawing.parts import Drawable, Parts, parts_of
from tnformal.drawing.scene import Lettering, node, scene
from tnformal.drawing.sheet import Sheet
from tnformal.errors import InputError, LimitError, unknown_name
from tnformal.foundations.display import plain
from tnformal.foundations.messages import Direction, Message
from tnformal.foundations.variable import Names, names_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

STYLES = ("factor", "tensor")
MAX_MESSAGES = 500


def draw(
    network: Drawable,
    style: Literal["factor", "tensor"] = "factor",
    messages: Iterable[Message | Direction] = (),
    open: Names = (),
    title: str | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Draw a network, in a layout that follows from its shape and is the same each time.

    Parameters
    ----------
    network
        Tensors, a `Hypergraph`, `MarkovNetwork`, `HybridLogicNetwork`, `CompActNet`,
        `DecompositionHypergraph`, `Formula` or `Rules`. Keys that are not positions label the tensors.
    style
        `"factor"` gives each variable a node. `"tensor"` makes it a wire, with a dot where the wire forks.
    messages
        Messages, or pairs of the keys of a sender and a receiver. They become arrows, numbered from 1.
    open
        The variables that are not summed: free legs, or bold nodes. By default a tensor diagram leaves open
        the variables of only one tensor, and the arguments of a formula or a model built on a statistic.
    ax
        Axes to draw on, in which the picture shrinks to fit. By default a new figure takes its size.

    Raises
    ------
    LimitError
        Past 1,000 tensors and variables, 2,500 legs or 500 messages.

    Examples
    --------
    >>> from tnformal import Tensor
    >>> figure = draw({"M": Tensor([[1, 2], [3, 4]], ["A", "B"])}, "tensor")
    >>> [text.get_text() for text in figure.axes[0].texts]
    ['M', 'A', 'B']
    """
    require_matplotlib()
    from tnformal.drawing.painting import letter, paint

    return paint(compose(network, style, messages, open, letter), letter(_heading(title))[0], ax)


def picture_file(network: Drawable, format: str, style: str, open: Names, title: str | None) -> bytes:
    """Return the picture as the bytes of an SVG or PNG file."""
    require_matplotlib()
    from tnformal.drawing import painting

    letter = functools.partial(painting.letter, any_glyph=format == "svg")
    figure = painting.paint(compose(network, style, (), open, letter), letter(_heading(title))[0], None)
    return painting.file_bytes(figure, format)


def require_matplotlib() -> None:
    """Say how to get matplotlib if it is missing."""
    if find_spec("matplotlib") is None:
        raise InputError("drawing needs matplotlib; in a clone of tnformal: pip install '.[plot]'")


def compose(
    network: Drawable, style: str, messages: Iterable[Message | Direction], open: Names, letter: Lettering
) -> Sheet:
    """Work out where everything goes."""
    if style not in STYLES:
        raise unknown_name("style", style, STYLES)
    parts = parts_of(network)
    if arrows := _numbered(messages, parts):
        # Messages are known by their edges, so those that have only a position show it.
        cores = {
            k: replace(c, label=c.label or (str(k) if isinstance(k, int) else ""))
            for k, c in parts.cores.items()
        }
        parts = replace(parts, cores=cores)
    nodes, wires = scene(
        parts, style, {name for text in names_of(open) for name in _meant(text, parts)}, letter
    )
    centres, routes = layout(nodes, wires, gap=26 if arrows else 18)
    sheet = Sheet(nodes, centres, wires, routes)
    sheet.add_messages(
        {pair: node("message", plain(", ".join(turns), 16), letter) for pair, turns in arrows.items()}
    )
    sheet.add_names()
    sheet.add_legend(letter)
    return sheet


def _meant(name: str, parts: Parts) -> list[str]:
    """Return the variable of this name, or else the helper variables that read like it."""
    found = [name] if name in parts.variables else [v for v in parts.variables if v[:] == name[:]]
    if not found:
        raise unknown_name("variable", name, parts.variables)
    return found


def _numbered(messages: Iterable[Message | Direction], parts: Parts) -> dict[tuple[int, int], list[str]]:
    """Return, for each pair of positions of tensors, the turns at which a message passes between them."""
    if not isinstance(messages, Iterable):
        raise InputError(f"`messages` must be a list of messages, not a {type(messages).__name__}")
    if len(sent := list(islice(messages, MAX_MESSAGES + 1))) > MAX_MESSAGES:
        raise LimitError(f"a picture takes {MAX_MESSAGES} messages; draw the first of them")
    keys, arrows = list(parts.cores), dict[tuple[int, int], list[str]]()
    for turn, message in enumerate(sent, 1):
        pair = (message.sender, message.receiver) if isinstance(message, Message) else message
        if not isinstance(pair, tuple | list) or len(pair) != 2 or pair[0] == pair[1]:
            raise InputError(f"message {turn} must lead from one edge to another, unlike {message!r}")
        for key in pair:
            if key not in keys:
                raise unknown_name("edge", key, keys, f"in message {turn}")
        arrows.setdefault((keys.index(pair[0]), keys.index(pair[1])), []).append(str(turn))
    return arrows


def _heading(title: str | None) -> str:
    return "" if title is None else plain(title, 100)

"""All that needs matplotlib: fonts, shapes, and files. It never touches pyplot, so no display is needed."""

import functools
import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import BoxStyle
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from tnformal.drawing.geometry import Points
from tnformal.drawing.scene import FONT_SIZE, INK, LOOKS
from tnformal.drawing.sheet import Sheet
from tnformal.errors import InputError

DPI, MAX_PIXELS, MAX_SIDE = 200, 25_000_000, 30_000
"""A PNG has this resolution, unless it would then have more pixels in all, or along one side."""

_FAMILY = "DejaVu Sans"  # comes with matplotlib, so it is the same everywhere
_MARGIN, _TITLE_HEIGHT = 8, 22
_DASHES = {"solid": "solid", "dashed": (0, (3.5, 1.8)), "dotted": (0, (1, 1.6))}


class Picture(Figure):
    """A figure that a notebook shows even though pyplot has not set up a backend."""

    def _repr_svg_(self) -> str:
        return file_bytes(self, "svg").decode()


class _Label(Text):
    """A text that shrinks and grows with the shapes around it."""

    def draw(self, renderer: RendererBase) -> None:
        (left, _), (right, _) = self.get_transform().transform([(0, 0), (FONT_SIZE, 0)])
        self.get_fontproperties().set_size((right - left) / renderer.points_to_pixels(1.0))
        super().draw(renderer)


def letter(text: str, *, any_glyph: bool = False) -> tuple[str, float]:
    """Return the text to set and its width. What no installed font has is escaped, unless `any_glyph`."""
    if not any_glyph:
        text = "".join(c if _family_with(c) else ascii(c)[1:-1] for c in text)
    return text, _width(text)


def paint(sheet: Sheet, title: str, ax: Axes | None) -> Figure:
    """Draw the sheet on `ax`, shrunk to fit, or else on a new figure of its own size."""
    low, high = sheet.bounds()
    size = high - low + 2 * _MARGIN
    if ax is None:
        size[0] = max(size[0], 1.1 * _width(title) + 2 * _MARGIN)
        height = size[1] + _TITLE_HEIGHT * bool(title)
        page = Picture(figsize=(size[0] / 72, height / 72), facecolor="white")
        page.set_layout_engine("none")
        ax = page.add_axes((0, 0, 1, size[1] / height))
    elif not isinstance(ax, Axes):
        raise InputError(f"`ax` must be one matplotlib Axes, not a {type(ax).__name__}")
    room = np.array(ax.bbox.size) * 72 / ax.figure.dpi
    size = room * max(1, *(size / room))
    (left, bottom), (right, top) = (low + high - size) / 2, (low + high + size) / 2
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal", xticks=[], yticks=[])
    ax.set_axis_off()
    _paint_strokes(sheet, ax, thinning := max(room[0] / size[0], 0.4))
    _paint_nodes(sheet, ax, thinning)
    if title:
        ax.set_title(title, color=INK, pad=3, **_type(title, 1.1 * FONT_SIZE))
    figure = ax.get_figure(root=True)
    assert figure is not None
    return figure


def file_bytes(figure: Figure, format: str) -> bytes:
    """Return an SVG or PNG file, the same bytes on each run. An SVG keeps its labels as text."""
    width, height = figure.get_size_inches()
    dpi = min(DPI, np.sqrt(MAX_PIXELS / (width * height)), MAX_SIDE / max(width, height))
    file, metadata = io.BytesIO(), {"Date": None, "Creator": None} if format == "svg" else {"Software": None}
    settings: Any = {"svg.hashsalt": "tnformal", "svg.fonttype": "none", "savefig.bbox": "standard"}
    with matplotlib.rc_context(settings), _any_glyph():
        figure.savefig(file, format=format, dpi=dpi, metadata=metadata, facecolor="white", transparent=False)
    return file.getvalue()


def _paint_strokes(sheet: Sheet, ax: Axes, thinning: float) -> None:
    lines, heads, inks = [], [], []
    for points, arrow, ink in sheet.strokes:
        if arrow:
            # The head follows the last few points, however the line is divided there.
            far = np.flatnonzero(np.linalg.norm(points - points[-1], axis=1) > 5)
            last = far[-1] if len(far) else 0
            along = (points[-1] - points[last]) / max(float(np.linalg.norm(points[-1] - points[last])), 1e-9)
            base, across = points[-1] - 6.5 * along, 2.5 * along[::-1] * [-1, 1]
            heads.append([points[-1], base + across, base - across])
            inks.append(ink)
            points = np.vstack([points[: last + 1], points[-1] - 4 * along])
        lines.append(points)
    colours = [stroke.ink for stroke in sheet.strokes]
    wires = LineCollection(lines, colors=colours, linewidths=0.9 * thinning, capstyle="round", zorder=1)
    ax.add_collection(wires, autolim=False)
    ax.add_collection(PolyCollection(heads, facecolors=inks, linewidths=0, zorder=3), autolim=False)


def _paint_nodes(sheet: Sheet, ax: Axes, thinning: float) -> None:
    placed = list(zip(sheet.nodes, sheet.centres, sheet.sizes, strict=True))
    for role, look in LOOKS.items():
        if look.shape != "none" and (
            paths := [_outline(look.shape, *box) for n, *box in placed if n.role == role]
        ):
            shapes = PathCollection(paths, facecolors=look.fill, edgecolors=INK, zorder=2)
            shapes.set(linewidth=look.width * thinning, linestyle=[_DASHES[look.line]])
            ax.add_collection(shapes, autolim=False)
    # In a tangle a name has to lie across wires, which then pale beneath it.
    veils = [
        _outline("box", at, size - 4) for node, at, size in placed if node.role in ("caption", "message")
    ]
    ax.add_collection(
        PathCollection(veils, facecolors="white", alpha=0.8, linewidths=0, zorder=1.5), autolim=False
    )
    for node, (x, y), _ in placed:
        if node.label:
            style = {"ha": "center", "va": "baseline", "zorder": 4, "in_layout": False, **_type(node.label)}
            ax.add_artist(_Label(x, y - 0.35 * FONT_SIZE, node.label, color=LOOKS[node.role].ink, **style))


def _outline(shape: str, centre: Points, size: Points) -> Path:
    (x, y), (width, height) = centre - size / 2, size
    if shape == "hexagon":
        tip, inner = width / 2, width / 2 - height / 4
        half = np.array([[tip, 0], [inner, height / 2], [-inner, height / 2]])
        return Path(centre + np.vstack([half, -half, half[0]]), closed=True)
    if shape == "pill":
        right = Path.arc(-90, 90)
        cap = np.asarray(right.vertices) * height / 2 + [(width - height) / 2, 0]
        curves = list(np.asarray(right.codes)[1:])
        codes = [Path.MOVETO, *curves, Path.LINETO, *curves, Path.CLOSEPOLY]
        return Path(centre + np.vstack([cap, -cap, cap[0]]), codes)
    box = BoxStyle.Round(0, height / 5) if shape == "rounded" else BoxStyle.Square(0)
    return box(x, y, width, height, 1)


def _type(text: str, size: float = FONT_SIZE) -> dict[str, Any]:
    """Return the settings under which a text is set as it is written, whatever the user's defaults."""
    return {"fontproperties": _font(text, size), "parse_math": False, "usetex": False}


def _font(text: str, size: float = FONT_SIZE) -> font_manager.FontProperties:
    families = dict.fromkeys([_FAMILY, *filter(None, map(_family_with, text)), "sans-serif"])
    return font_manager.FontProperties(family=list(families), style="normal", weight="normal", size=size)


@functools.lru_cache(maxsize=4096)
def _width(text: str) -> float:
    with _any_glyph():
        return text_to_path.get_text_width_height_descent(text, _font(text), ismath=False)[0] if text else 0


@functools.cache
def _family_with(character: str) -> str | None:
    """Return the first font family that has a glyph for the character."""
    upright = {f.name for f in font_manager.fontManager.ttflist if (f.style, f.weight) == ("normal", 400)}
    # The last-resort font has a placeholder for everything, and TeX's fonts have encodings of their own.
    others = sorted(name for name in upright if not name.startswith(("Last Resort", "cm", "STIXNonUnicode")))
    for family in _FAMILY, *others:
        try:
            font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties(family=[family])))
        except (OSError, RuntimeError):  # removed since matplotlib listed it, or without outlines
            continue
        if font.get_char_index(ord(character)):
            return family
    return None


@contextmanager
def _any_glyph() -> Iterator[None]:
    """Glyphs that are missing here are left in an SVG on purpose: the viewer's fonts may have them."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
        yield

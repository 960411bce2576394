"""`{dependency-graph}` draws what each statement builds on, as an SVG whose nodes are links."""

import textwrap
from collections.abc import Callable, Iterator
from html import escape
from itertools import pairwise

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import ExtensionMetadata

from book.layers import Point, layout, reduced
from book.markup import STATEMENTS, chapter_of
from tnformal import catalog

COLUMN, ROW = 122, 120  # the grid, in pixels
WIDTH, HEIGHT = 112, 62  # a node
ARROW = (
    '<defs><marker id="arrow" viewBox="0 0 6 6" refX="1" refY="3" markerWidth="6" markerHeight="6" '
    'markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L6 3L0 6z"/></marker></defs>'
)


class DependencyGraph(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        return [nodes.raw(format="html", dependency_graph=True)]  # drawn once every statement has its page


def draw(app: Sphinx, doctree: nodes.document, page: str) -> None:
    def address(name: str) -> str:
        place = getattr(app.env, "proof_list", {}).get(name, {"docname": page})  # a draft may lack it
        return f"{app.builder.get_relative_uri(page, place['docname'])}#{name}"

    for node in doctree.findall(nodes.raw):
        if node.get("dependency_graph"):
            node += nodes.Text("\n".join(figure(address)))


def figure(address: Callable[[str], str]) -> Iterator[str]:
    uses = reduced({entry.id: entry.uses for entry in catalog.entries()}, [entry.id for entry in STATEMENTS])
    places, routes = layout(uses, width=5)
    width = COLUMN * (max(x for route in routes.values() for x, _ in route) + 0.5)
    height = ROW * (max(row for _, row in places.values()) + 1)
    chapters = dict.fromkeys(map(chapter_of, STATEMENTS))
    yield f'<p class="graph-key">{" ".join(f"<span class={name}>{name}</span>" for name in chapters)}</p>'
    yield '<div class="dependency-graph" tabindex="0" role="group" aria-label="Dependency graph">'
    yield f'<svg viewBox="0 0 {width:.0f} {height}">{ARROW}'
    for (source, target), route in routes.items():
        yield f'<path class="edge {source} {target}" d="{curve(route)}" marker-end="url(#arrow)"/>'
    for entry in STATEMENTS:
        yield box(entry, places[entry.id], address(entry.id))
    lit = ",".join(f"svg:has(a.{name}:is(:hover,:focus)) .edge.{name}" for name in uses)
    yield f"</svg></div><style>{lit}{{stroke:var(--pst-color-primary);stroke-width:3}}</style>"


def pixels(point: Point) -> tuple[int, int]:
    return round(COLUMN * point[0]), ROW * point[1] + ROW // 2


def curve(route: list[Point]) -> str:
    """Run straight through each row, and bend only between rows."""
    parts = ["M{} {}".format(*pixels(route[0]))]
    for start, end in pairwise(route):
        (x, y), (next_x, next_y) = pixels(start), pixels(end)
        top, bottom = y + HEIGHT // 2, next_y - HEIGHT // 2 - 6
        parts.append(f"V{top}C{x} {top + 18} {next_x} {bottom - 18} {next_x} {bottom}v1")
    return "".join(parts)


def box(entry: catalog.Entry, place: Point, address: str) -> str:
    x, y = pixels(place)
    lines = [entry.label, *textwrap.wrap(entry.title, 17)]
    top, corner = y + 10 - 6.5 * len(lines), 3 if entry.kind == "definition" else 16
    spans = (f'<tspan x="{x}" y="{top + 13 * i}">{escape(line)}</tspan>' for i, line in enumerate(lines))
    return (
        f'<a href="{escape(address)}" class="{entry.id} {entry.kind}-node {chapter_of(entry)}">'
        f"<title>{escape(entry.claim)}</title>"
        f'<rect x="{x - WIDTH // 2}" y="{y - HEIGHT // 2}" width="{WIDTH}" height="{HEIGHT}" rx="{corner}"/>'
        f"<text>{''.join(spans)}</text></a>"
    )


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("dependency-graph", DependencyGraph)
    app.connect("doctree-resolved", draw)
    return {"parallel_read_safe": True}

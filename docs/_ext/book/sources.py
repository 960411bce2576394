"""Files of the repository as pages of the book, so that links to them work wherever the book is read.

A link to `source:PATH` leads to such a page, and `source:PATH#L-12` to a line. Relative links that leave
docs/ are turned into these, so the same Markdown works in the repository and in the book.
"""

import re
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import TextLexer, find_lexer_class_for_filename
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.typing import ExtensionMetadata

from book.markup import ROOT

SCHEME = "source:"
SHOWN = {".md", ".py", ".toml", ".v", ".rules", ".csv"}

logger = logging.getLogger(__name__)


def link_to_sources(text: str, folder: Path) -> str:
    """Rewrite the links of Markdown from `folder` that lead to the repository outside docs/."""

    def rewrite(link: re.Match[str]) -> str:
        target = (folder / link[1]).resolve()
        if target.is_relative_to(ROOT / "docs") or not target.is_relative_to(ROOT):
            return link[0]
        return f"]({SCHEME}{target.relative_to(ROOT).as_posix()})"

    return re.sub(r"\]\((\.[^)#\s]*)\)", rewrite, text)


def rewrite_page(app: Sphinx, page: str, source: list[str]) -> None:
    source[0] = link_to_sources(source[0], app.env.doc2path(page).parent)


def source_links(doctree: nodes.document) -> Iterator[tuple[nodes.reference, str, str]]:
    for link in doctree.findall(nodes.reference):
        if link.get("refuri", "").startswith(SCHEME):
            path, mark, line = link["refuri"].removeprefix(SCHEME).partition("#")
            yield link, path, mark + line


def note_links(app: Sphinx, doctree: nodes.document) -> None:
    # Sphinx forgets a page's metadata with the page.
    linked = app.env.metadata[app.env.docname].setdefault("sources", [])
    for link, path, _ in source_links(doctree):
        if (ROOT / path).exists():
            linked.append(path)
        else:
            logger.warning("the repository has no %s", path, location=link)


def resolve_links(app: Sphinx, doctree: nodes.document, page: str) -> None:
    for link, path, fragment in source_links(doctree):
        link["refuri"] = app.builder.get_relative_uri(page, page_of(path)) + fragment
        link["internal"] = True


def page_of(path: str) -> str:
    # Some servers hide a folder whose name starts with a dot.
    return "source/" + re.sub(r"(^|/)\.", r"\1dot-", path)


def pages(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    waiting = {path for metadata in app.env.metadata.values() for path in metadata.get("sources", ())}
    done = set()
    while waiting:
        done.add(path := waiting.pop())
        if (ROOT / path).is_dir():
            members = [f"{path}/{file.name}" for file in sorted((ROOT / path).iterdir()) if shown(file)]
            waiting |= set(members) - done
            body = listing(app, path, members)
        else:
            body = highlighted(ROOT / path)
        title = escape(path)
        body = f'<section class="source-file"><h1>{title}</h1>{body}</section>'
        yield page_of(path), {"title": title, "body": body}, "page.html"


def shown(path: Path) -> bool:
    return any(map(shown, path.iterdir())) if path.is_dir() else path.suffix in SHOWN


def listing(app: Sphinx, folder: str, members: list[str]) -> str:
    links = {
        Path(path).name: app.builder.get_relative_uri(page_of(folder), page_of(path)) for path in members
    }
    items = (f'<li><a href="{escape(uri)}">{escape(name)}</a></li>' for name, uri in links.items())
    return f"<ul>{''.join(items)}</ul>"


def highlighted(path: Path) -> str:
    text = path.read_text(encoding="utf-8")
    lexer = find_lexer_class_for_filename(path.name, text) or TextLexer
    return highlight(text, lexer(stripnl=False), HtmlFormatter(linespans="L"))


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("source-read", rewrite_page)
    app.connect("doctree-read", note_links, priority=900)  # after the links that other extensions add
    app.connect("doctree-resolved", resolve_links)
    app.connect("html-collect-pages", pages)
    return {"parallel_read_safe": True}

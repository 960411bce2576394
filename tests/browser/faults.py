"""Open every page of a site at a phone's width, and collect what is wrong with it."""

from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit

from tests.browser.site import SIZES, served, visit

INSPECT = Path(__file__).with_name("inspect.js").read_text(encoding="utf-8")


class Fault(NamedTuple):
    page: str
    kind: str
    detail: str


def pages_of(folder):
    # Themes leave fragments of templates in _static.
    pages = (path.relative_to(folder) for path in sorted(folder.rglob("*.html")))
    return [page.as_posix() for page in pages if page.parts[0] != "_static"]


def find_faults(browser, folder):
    faults, seen, heard = [], {}, []
    with served(folder) as origin, browser.new_context(viewport=SIZES["phone"]) as context:

        def on_request(request):
            if not request.url.startswith((origin, "data:", "blob:")):
                heard.append(("other host", request.url))

        def on_console(message):
            if message.type == "error":
                heard.append(("console", f"{message.text} {message.location['url']}"))

        tab = context.new_page()
        tab.on("request", on_request)
        tab.on("console", on_console)
        tab.on("pageerror", lambda error: heard.append(("console", error.message)))
        for page in pages_of(folder):
            visit(tab, origin + quote(page))
            seen[page] = tab.evaluate(INSPECT)
            faults += [Fault(page, *fault) for fault in [*seen[page]["faults"], *heard]]
            heard.clear()
    for page, found in seen.items():
        internal = (link for link in found["links"] if link.startswith(origin) or not is_external(link))
        faults += [
            Fault(page, "link", link.removeprefix(origin)) for link in internal if is_dead(link, folder, seen)
        ]
    return faults


def is_external(link):
    return urlsplit(link).scheme in ("http", "https", "mailto")


def is_dead(link, folder, seen):
    parts = urlsplit(link)
    path, anchor = unquote(parts.path).removeprefix("/"), unquote(parts.fragment)
    if not path or path.endswith("/"):
        path += "index.html"
    if parts.scheme != "http" or not (folder / path).is_file():
        return True
    return bool(anchor) and path in seen and anchor not in seen[path]["anchors"]

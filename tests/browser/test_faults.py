"""The browser check finds each kind of fault on a small page, and none on a sound one."""

import shutil
from importlib.resources import files

import pytest

from tests.browser.faults import find_faults
from tests.browser.site import chromium, served

MATHJAX = '<script src="mathjax/tex-chtml.js"></script>'
STRICT = '<script>MathJax = {tex: {packages: {"[-]": ["noundefined"]}}}</script>'
WIDE = '<div style="width: 900px">wide</div>'
SOUND = rf"""{MATHJAX}<p class="math" id="top">\(x^2\)</p><img src="dot.svg"><a href="#top">up</a>
<a href="other.html#there">on</a><a href="dot.svg">file</a><div style="overflow-x: auto">{WIDE}</div>"""
FAULTY = {
    "unknown macro": ("maths", rf"{MATHJAX}\(\nosuchmacro\)"),
    "unknown macro, strict": ("maths", rf"{STRICT}{MATHJAX}\(\nosuchmacro\)"),
    "bad TeX": ("maths", rf"{MATHJAX}\(x^2^3\)"),
    "no MathJax": ("maths", r'<p class="math">\(x\)</p>'),
    "not an image": ("image", '<img src="other.html">'),
    "missing file": ("link", '<a href="gone.html">on</a>'),
    "missing anchor": ("link", '<a href="other.html#gone">on</a>'),
    "link in a picture": ("link", '<svg><a href="#gone"><text>on</text></a></svg>'),
    "unresolved scheme": ("link", '<a href="source:dot.svg">on</a>'),
    "logged error": ("console", "<script>console.error('no')</script>"),
    "exception": ("console", "<script>nothing()</script>"),
    "missing script": ("console", '<script src="gone.js"></script>'),
    "wide page": ("overflow", WIDE),
    "wide when unfolded": ("overflow", f"<details>{WIDE}</details>"),
    "clipped article": ("overflow", f'<main style="overflow-x: hidden"><article>{WIDE}</article></main>'),
}


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    shutil.copytree(files("sphinx-mathjax-offline") / "static", folder, dirs_exist_ok=True)
    (folder / "dot.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>')
    (folder / "other.html").write_text('<!doctype html><p id="there">there</p>')
    return folder


def kinds_found(browser, site, body):
    (site / "index.html").write_text(f"<!doctype html><body>{body}</body>")
    return {(fault.page, fault.kind) for fault in find_faults(browser, site)}


def test_a_sound_page_has_no_fault(browser, site):
    assert kinds_found(browser, site, SOUND) == set()


@pytest.mark.parametrize(("kind", "body"), FAULTY.values(), ids=FAULTY)
def test_a_fault_is_found_on_its_page(browser, site, kind, body):
    assert kinds_found(browser, site, body) == {("index.html", kind)}


def test_a_request_to_a_second_server_is_found(browser, site):
    with served(site) as other:
        assert kinds_found(browser, site, f'<img src="{other}dot.svg">') == {("index.html", "other host")}

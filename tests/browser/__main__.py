"""Look for maths errors, broken images, dead links, console errors, other hosts and overflow in a site."""

import sys
from argparse import ArgumentParser
from itertools import product
from pathlib import Path
from urllib.parse import quote

from tests.browser.faults import find_faults, pages_of
from tests.browser.site import SIZES, chromium, served, visit


def save_screenshots(browser, site, pages, folder):
    with served(site) as origin:
        for size, scheme in product(SIZES, ["light", "dark"]):
            with browser.new_context(viewport=SIZES[size], color_scheme=scheme) as context:
                tab = context.new_page()
                for page in pages:
                    visit(tab, origin + quote(page))
                    name = page.removesuffix(".html").replace("/", "-")
                    tab.screenshot(path=folder / f"{name}-{size}-{scheme}.png", full_page=True)


def main():
    parser = ArgumentParser(prog="python -m tests.browser", description=__doc__)
    parser.add_argument("site", type=Path, help="the folder of the built book")
    parser.add_argument(
        "--screenshots", type=Path, metavar="FOLDER", help="save each page, light and dark, wide and narrow"
    )
    arguments = parser.parse_args()
    pages = pages_of(arguments.site)
    if not pages:
        parser.error(f"{arguments.site} holds no page; `nox -s docs` builds the book")
    with chromium() as browser:
        faults = find_faults(browser, arguments.site)
        for fault in faults:
            print(*fault, sep=": ")
        print(f"{len(faults)} faults on {len(pages)} pages.", flush=True)
        if arguments.screenshots:
            written = [page for page in pages if not page.startswith("source/")]
            save_screenshots(browser, arguments.site, written, arguments.screenshots)
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()

"""A folder served on 127.0.0.1, and a Chromium that can reach nothing else."""

import os
import shutil
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

from playwright.sync_api import sync_playwright

SIZES = {"desktop": {"width": 1400, "height": 900}, "phone": {"width": 375, "height": 740}}


class Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        if self.path == "/favicon.ico":  # the browser asks for it, whether or not a page does
            self.send_response(204)
            self.end_headers()
        else:
            super().do_GET()

    def log_message(self, *message):
        pass


class Server(ThreadingHTTPServer):
    request_queue_size = 64  # a page asks for many files at once


@contextmanager
def served(folder):
    """Yield the address of a server for `folder`, with its final slash."""
    with Server(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


@contextmanager
def chromium():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        raise SystemExit("There is no chromium on the PATH. On Debian: apt-get install chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path,
            chromium_sandbox=os.name == "nt" or os.geteuid() != 0,  # as root, it cannot start in a sandbox
            args=["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        )


def visit(tab, address):
    """Open a page, and wait until its mathematics and fonts are in place."""
    tab.goto(address)
    tab.evaluate("async () => { await window.MathJax?.startup?.promise; await document.fonts.ready; }")

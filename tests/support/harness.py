"""A real server and a real browser, for the tests and the benchmarks."""

import http.client
import json
import os
import shutil
import socket
import subprocess
import sys
import sysconfig
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

BIN = Path(sysconfig.get_path("scripts"))
SERVE = (BIN / "ocp-explorer", "serve", "--no-browser", "--port")
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--font-render-hinting=none",  # or the headless shell sets its type wider than the browser does
]


@dataclass
class Server:
    process: subprocess.Popen
    port: int

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}/"

    def renew(self, **settings):
        """For `shared_server`: forget every run, and go on with these `OCP_` variables or `unwatched_seconds`."""
        self._ask({name: str(value) for name, value in settings.items()})

    def visitors_with_runs(self):
        return self._ask(None)

    def _ask(self, settings):
        print(json.dumps(settings), file=self.process.stdin, flush=True)
        return int(self.process.stdout.readline())


@contextmanager
def serving(command=SERVE, base="", cwd=None, port=0, streams=subprocess.DEVNULL, **environment):
    """Runs a command whose last argument is the port, until its health check answers."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    settings = os.environ | {name: str(value) for name, value in environment.items()}
    process = subprocess.Popen(
        [*command, str(port)], env=settings, cwd=cwd, stdin=streams, stdout=streams, text=True
    )
    try:
        give_up = time.monotonic() + 90
        while not _healthy(port, base):
            if process.poll() is not None or time.monotonic() > give_up:
                raise RuntimeError("The server did not start.")
            time.sleep(0.1)
        yield Server(process, port)
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()


def shared_server(folder):
    command = [sys.executable, "-P", Path(__file__).with_name("shared_server.py")]
    return serving(command, streams=subprocess.PIPE, OCP_DATA_DIR=folder)


def _healthy(port, base):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=5)
    with suppress(OSError):
        connection.request("GET", f"/{base}_stcore/health")
        return connection.getresponse().status == 200
    return False


def launch_options(playwright):
    """The Chromium named by CHROMIUM, else one on the PATH, else Playwright's own.

    The headless shell comes first, since the whole browser also draws its own toolbar for each new visitor.
    """
    names = (os.environ.get("CHROMIUM", "chromium-headless-shell"), "chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), playwright.chromium.executable_path)
    if not Path(path).exists():
        raise FileNotFoundError("No Chromium was found. Install it, or set CHROMIUM to its path.")
    return {"executable_path": path, "args": FLAGS}


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(**launch_options(playwright))
        yield browser
        browser.close()

"""The web server around the pages: its settings, its start and end, and the pool of runs."""

import asyncio
import gc
import os
import signal
import socket
import sys
import threading
import time
import tomllib
import webbrowser
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, suppress
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from starlette.types import ASGIApp, Receive, Scope, Send

from ocpcore import System, voltage_curve
from ocpcore.data_folder import with_server
from ocpdash import gate, layout, shared, streamlit_internals, web

ROUTER = layout.PACKAGE / "router.py"
_EVERYWHERE = ("0.0.0.0", "::")


class _NoDelay:
    """Streamlit's socket holds small packets back (Nagle's algorithm), which adds 40 ms to every repaint."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket":
            with suppress(AttributeError, OSError):  # ASGI has no way to the socket but through the server's object
                connection = send.__self__.transport.get_extra_info("socket")  # type: ignore[attr-defined]
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        await self.app(scope, receive, send)


def _warm_up() -> None:
    voltage_curve(System())  # loads pandas and SciPy before the first visitor needs them
    shared.pool().warm_up()
    gc.freeze()  # the compiler's objects never die, so no collection need look at them again


@asynccontextmanager
async def _lifespan(app: st.App) -> AsyncIterator[None]:
    pool = await asyncio.to_thread(shared.pool)
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()
    with with_server():
        yield
        await asyncio.to_thread(pool.close)


def extras() -> dict[str, Any]:
    """The arguments of `st.App` besides the script."""
    streamlit_internals.protect_quick_input()
    layers = _NoDelay, gate.KnownOrigins, gate.VisitorCookie, web.assets.Head
    return {"lifespan": _lifespan, "routes": web.routes(), "middleware": [Middleware(layer) for layer in layers]}


def _hosting_options(base_path: str | None = None) -> dict[str, Any]:
    """Streamlit's options for the sub-path and the names that the host has given."""
    options: dict[str, Any] = {}
    if path := (base_path or os.environ.get("OCP_BASE_PATH", "")).strip("/"):
        options["server.baseUrlPath"] = path
    if names := gate.public_hosts():
        options["browser.serverAddress"] = names[0]
    if len(names) > 1:
        options["server.corsAllowedOrigins"] = names
    return options


def take_settings() -> None:
    """For `streamlit run`, which has read its own options by now, and has printed an address without ours."""
    options = _hosting_options(st.get_option("server.baseUrlPath"))
    if options.get("server.baseUrlPath", "") != st.get_option("server.baseUrlPath").strip("/"):
        print(f"  The pages are under /{options['server.baseUrlPath']}/ at that address.", flush=True)
    streamlit_internals.set_options(options)


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        yield from _flattened(value, f"{prefix}{name}.") if isinstance(value, dict) else [(prefix + name, value)]


def _open_browser(host: str, port: int, path: str) -> None:
    """Once the server listens."""
    graphical = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))
    if sys.platform == "linux" and not graphical:  # a text browser would take over the terminal
        return
    for _ in range(600):
        with suppress(OSError), socket.create_connection((host, port), timeout=1):
            break
        time.sleep(0.1)
    else:
        return
    webbrowser.open(f"http://{f'[{host}]' if ':' in host else host}:{port}/{path}")


def serve(address: str, port: int, browser: bool, base_path: str | None) -> None:
    """Serve until interrupted."""
    if obstacle := shared.pool().obstacle:  # a bad setting is refused here, in plain words
        print(f"Warning: OCP_SCHEDULER: {obstacle} Runs will wait.", file=sys.stderr)
    host = gate.LOOPBACK if address in (*_EVERYWHERE, "localhost") else address
    config = dict(_flattened(tomllib.loads(layout.CONFIG.read_text(encoding="utf-8"))))
    config |= {"server.address": address, "server.port": port, "server.headless": True}
    config |= {"browser.serverAddress": host, "server.baseUrlPath": ""} | _hosting_options(base_path)
    path = config["server.baseUrlPath"]
    # The server shuts down, and then passes the signal on to this. Windows has SIGBREAK for SIGTERM.
    for stop in signal.SIGINT, signal.SIGTERM, getattr(signal, "SIGBREAK", signal.SIGTERM):
        signal.signal(stop, lambda *_: sys.exit(0))
    if browser:  # Streamlit opens none for an app that is run like this
        threading.Thread(target=_open_browser, args=(host, port, path), name="browser", daemon=True).start()
    st.App(ROUTER, **extras()).run(config=config)

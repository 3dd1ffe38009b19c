"""The web server around the pages: its settings, the visitor's cookie and the pool of runs."""

import asyncio
import gc
import os
import secrets
import signal
import socket
import sys
import threading
import tomllib
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, suppress
from typing import Any

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ocpcore import System, voltage_curve
from ocpdash import layout, shared, web

ROUTER = layout.PACKAGE / "router.py"
_COOKIE_SECONDS = 400 * 24 * 3600  # the most that browsers allow


class _VisitorCookie:
    """Gives each browser a random name, so that its runs are still its own after a reload."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start":
                cookie = f"{shared.COOKIE}={secrets.token_hex(16)}; Max-Age={_COOKIE_SECONDS}; Path=/"
                MutableHeaders(scope=message).append("Set-Cookie", f"{cookie}; HttpOnly; SameSite=Lax")
            await send(message)

        request = Request(scope) if scope["type"] == "http" else None
        new = request and "text/html" in request.headers.get("accept", "") and shared.COOKIE not in request.cookies
        await self.app(scope, receive, send_with_cookie if new else send)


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
    web.warm_up()
    voltage_curve(System())  # loads pandas and SciPy before the first visitor needs them
    shared.pool().warm_up()
    gc.freeze()  # the compiler's objects never die, so no collection need look at them again


@asynccontextmanager
async def _lifespan(app: st.App) -> AsyncIterator[None]:
    pool = await asyncio.to_thread(shared.pool)
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()
    yield
    await asyncio.to_thread(pool.close)


def extras() -> dict[str, Any]:
    """The arguments of `st.App` besides the script."""
    return {
        "lifespan": _lifespan,
        "routes": web.routes(),
        "middleware": [Middleware(_NoDelay), Middleware(_VisitorCookie), *web.middleware()],
    }


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        yield from _flattened(value, f"{prefix}{name}.") if isinstance(value, dict) else [(prefix + name, value)]


def serve(address: str, port: int, browser: bool, base_path: str | None) -> None:
    """Serve until interrupted."""
    shared.pool()  # a bad setting is refused here, in plain words
    config = dict(_flattened(tomllib.loads(layout.CONFIG.read_text(encoding="utf-8"))))
    if address not in ("127.0.0.1", "0.0.0.0", "::"):
        config["browser.serverAddress"] = address
    # Behind a proxy, the host names the address that visitors type.
    config["browser.serverAddress"] = os.environ.get("OCP_PUBLIC_HOST") or config["browser.serverAddress"]
    config |= {"server.address": address, "server.port": port, "server.headless": not browser}
    config["server.baseUrlPath"] = (base_path or os.environ.get("OCP_BASE_PATH", "")).strip("/")
    for stop in signal.SIGINT, signal.SIGTERM:  # the server shuts down, and then passes the signal on to this
        signal.signal(stop, lambda *_: sys.exit(0))
    st.App(ROUTER, **extras()).run(config=config)

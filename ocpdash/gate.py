"""What every request passes before Streamlit sees it: who may connect, and as which visitor."""

import logging
import os
import secrets
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import Request
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from ocpcore.errors import quoted
from ocpdash import shared

LOOPBACK = "127.0.0.1"
_COOKIE_SECONDS = 400 * 24 * 3600  # the most that browsers allow
_POLICY_VIOLATION = 1008

_log = logging.getLogger(__name__)


def _hostname(address: str) -> str | None:
    return urlsplit(address if "://" in address else f"//{address}").hostname


def _is_known(origin: str, host: str | None) -> bool:
    """Those that Streamlit accepts without looking anything up."""
    named = [st.get_option("browser.serverAddress"), *st.get_option("server.corsAllowedOrigins")]
    try:
        parts = urlsplit(origin)
        names = {"localhost", LOOPBACK, *(_hostname(address.strip()) for address in named)} - {None}
        return parts.scheme in ("http", "https") and (parts.netloc == host or parts.hostname in names)
    except ValueError:
        return False


class KnownOrigins:
    """Refuses WebSockets from other sites' pages. Streamlit would first ask an outside host for our address."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket" and st.get_option("server.enableCORS"):
            headers = Headers(scope=scope)
            for origin in headers.getlist("origin"):
                if not _is_known(origin, headers.get("host")):
                    _log.warning("A page at %s was refused. If it is yours, set OCP_PUBLIC_HOST.", quoted(origin))
                    await WebSocketClose(_POLICY_VIOLATION)(scope, receive, send)
                    return
        await self.app(scope, receive, send)


def _is_direct_to_localhost(request: Request) -> bool:
    """Not through a proxy or a tunnel, whose visitors may have no way to our loopback address."""
    address, port = request.scope.get("server") or ("", 0)
    proxied = any(name.startswith(("x-forwarded", "forwarded")) for name in request.headers)
    direct = str(address).endswith(LOOPBACK) and not (proxied or os.environ.get("OCP_PUBLIC_HOST"))
    return direct and request.headers.get("host") == f"localhost:{port}"


class VisitorCookie:
    """Gives each browser a random name, so that its runs are still its own after a reload.

    A browser keeps the cookies of localhost and 127.0.0.1 apart, so a newcomer to the first is sent to the second.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start":
                cookie = f"{shared.COOKIE}={secrets.token_hex(16)}; Max-Age={_COOKIE_SECONDS}; Path=/"
                MutableHeaders(scope=message).append("Set-Cookie", f"{cookie}; HttpOnly; SameSite=Lax")
            await send(message)

        request = Request(scope) if scope["type"] == "http" else None
        if not request or "text/html" not in request.headers.get("accept", "") or shared.COOKIE in request.cookies:
            await self.app(scope, receive, send)
        elif _is_direct_to_localhost(request):
            await RedirectResponse(request.url.replace(hostname=LOOPBACK))(scope, receive, send)
        else:
            await self.app(scope, receive, send_with_cookie)

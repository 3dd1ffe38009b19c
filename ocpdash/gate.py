"""What every request passes before Streamlit sees it: who may connect, and as which visitor."""

import ipaddress
import logging
import os
import re
import secrets
import socket
from http import HTTPStatus
from urllib.parse import quote, urlsplit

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
_TOKEN = re.compile(r"[\w-]{1,128}", re.ASCII)  # what is safe to send back in a header
_POLICY_VIOLATION = 1008

_log = logging.getLogger(__name__)


def _hostname(address: str) -> str | None:
    return urlsplit(address if "://" in address else f"//{address}").hostname


def public_hosts() -> list[str]:
    """The names that visitors type, as the host has listed them."""
    return os.environ.get("OCP_PUBLIC_HOST", "").replace(",", " ").split()


def _is_proxied(headers: Headers) -> bool:
    return any(name.startswith(("x-forwarded", "forwarded")) for name in headers)


def _is_this_machine(name: str) -> bool:
    """By its address or its own name, neither of which another site can have."""
    try:
        return bool(ipaddress.ip_address(name))
    except ValueError:
        own = socket.gethostname().lower()
        return name in (own, f"{own}.local")


def _is_known(origin: str, headers: Headers) -> bool:
    """Only origins that Streamlit accepts without looking anything up.

    That `Origin` equals `Host` is not enough: any site can make its own name lead here (DNS rebinding).
    """
    named = [st.get_option("browser.serverAddress"), *st.get_option("server.corsAllowedOrigins")]
    try:
        parts = urlsplit(origin)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            return False
        if parts.hostname in ("localhost", LOOPBACK, *(_hostname(address.strip()) for address in named)):
            return True
    except ValueError:
        return False
    # Where the host has listed no names, a proxy or a certificate vouches for one.
    vouched = not public_hosts() and (parts.scheme == "https" or _is_proxied(headers))
    return parts.netloc == headers.get("host") and (vouched or _is_this_machine(parts.hostname))


class KnownOrigins:
    """Refuses WebSockets from other sites' pages. Streamlit would first ask an outside host for our address."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket" and st.get_option("server.enableCORS"):
            headers = Headers(scope=scope)
            for origin in headers.getlist("origin"):
                if not _is_known(origin, headers):
                    _log.warning("A page at %s was refused. If it is yours, set OCP_PUBLIC_HOST.", quoted(origin))
                    await WebSocketClose(_POLICY_VIOLATION)(scope, receive, send)
                    return
        await self.app(scope, receive, send)


def _is_direct_to_localhost(request: Request) -> bool:
    """Not through a proxy or a tunnel, whose visitors may have no way to our loopback address."""
    address, port = request.scope.get("server") or ("", 0)
    direct = str(address).endswith(LOOPBACK) and not (_is_proxied(request.headers) or public_hosts())
    return direct and request.headers.get("host") == f"localhost:{port}"


def _is_https(request: Request) -> bool:
    """As the browser sees it. Of several proxies, the first in the list is the one that the browser spoke to."""
    proto, forwarded = (request.headers.get(name, "").split(",")[0] for name in ("x-forwarded-proto", "forwarded"))
    return "https" in (request.url.scheme, proto.strip().lower()) or bool(
        re.search(r'(?i)proto="?https', forwarded)
    )


def _keep_own_cookie(scope: Scope) -> str:
    """A browser may also send the cookie of a server higher up the path. Ours is first, but the last would win."""
    headers = MutableHeaders(scope=scope)
    pairs = [pair.strip() for line in headers.getlist("cookie") for pair in line.split(";")]
    ours = [pair for pair in pairs if pair.startswith(f"{shared.COOKIE}=")]
    if len(ours) > 1:
        headers["cookie"] = "; ".join([ours[0], *(pair for pair in pairs if pair not in ours)])
    return ours[0].partition("=")[2] if ours else ""


def _with_cookie(send: Send, request: Request, token: str) -> Send:
    path = quote("/" + st.get_option("server.baseUrlPath").strip("/"))
    cookie = f"{shared.COOKIE}={token}; Max-Age={_COOKIE_SECONDS}; Path={path}; HttpOnly; SameSite=Lax"

    async def send_with_cookie(message: Message) -> None:
        if message["type"] == "http.response.start":
            headers = MutableHeaders(scope=message)
            headers.append("Set-Cookie", f"{cookie}; Secure" if _is_https(request) else cookie)
            headers["Cache-Control"] = "private, no-cache"  # or a proxy might give this name to others
        await send(message)

    return send_with_cookie


class VisitorCookie:
    """Gives each browser a random name, so that its runs and data stay its own, and renews it at each visit.

    A browser keeps the cookies of localhost and 127.0.0.1 apart, so a newcomer to the first is sent to the second.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        token = _keep_own_cookie(scope) if scope["type"] in ("http", "websocket") else ""
        answer: ASGIApp = self.app
        if scope["type"] == "http" and "text/html" in (request := Request(scope)).headers.get("accept", ""):
            # A browser holds its cookie back from another site's form or frame. A new one would replace it.
            from_elsewhere = request.headers.get("sec-fetch-site") == "cross-site"
            framed = from_elsewhere and request.headers.get("sec-fetch-dest") != "document"
            if request.method == "POST":  # the same page again, by GET
                answer = RedirectResponse(f"?{request.url.query}", HTTPStatus.SEE_OTHER)
            elif request.method == "GET" and not framed:
                if not token and _is_direct_to_localhost(request):
                    answer = RedirectResponse(request.url.replace(hostname=LOOPBACK))
                elif _TOKEN.fullmatch(token := token or secrets.token_hex(16)):
                    send = _with_cookie(send, request, token)
        await answer(scope, receive, send)

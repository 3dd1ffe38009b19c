"""The scripts that the pages load, and the lines in each page's head that fetch them early."""

import gzip
from functools import cache

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ocpdash import layout
from ocpdash.streamlit_internals import FIRST_SCRIPT, late_scripts

# How the names begin of the scripts that only some pages need.
_ON_DEMAND = ("ions/", "lessons/", "chart/export-dialog", "chart/paper-figure", "chart/python-script")


@cache
def compressed(name: str) -> bytes:
    source = layout.assets()[name].read_bytes()
    return source if name == layout.PLOTLY else gzip.compress(source, 4)


def script(request: Request) -> Response:
    name = request.path_params["name"]
    if name not in layout.assets():
        return Response("There is no such script.", 404, media_type="text/plain")
    return zipped(request, compressed(name), "text/javascript", "public, max-age=604800")


def zipped(request: Request, body: bytes, kind: str, caching: str) -> Response:
    """A gzipped body, unpacked for a client that cannot do that."""
    headers = {"Cache-Control": caching, "Vary": "Accept-Encoding"}
    if "gzip" not in request.headers.get("accept-encoding", ""):
        return Response(gzip.decompress(body), headers=headers, media_type=kind)
    return Response(body, headers=headers | {"Content-Encoding": "gzip"}, media_type=kind)


def _with_scripts(page: bytes) -> bytes:
    """Plotly comes first, so that the browser runs it while it waits for Streamlit's own files."""
    first = f'<script async fetchpriority="high" src="{layout.asset_path(layout.PLOTLY)}"></script>'
    first += f'<script type="module" src="{layout.asset_path("streamlit/boot.js")}"></script>'
    later = (name for name in layout.assets() if not name.startswith((layout.PLOTLY, *_ON_DEMAND)))
    last = "".join(f'<link rel="modulepreload" href="{layout.asset_path(name)}">' for name in later)
    last += "".join(f'<script type="module" src="{path}"></script>' for path in late_scripts())
    page = page.replace(FIRST_SCRIPT, first.encode() + FIRST_SCRIPT, 1)
    return page.replace(b"</head>", last.encode() + b"</head>", 1)


class Head:
    """Puts our scripts before Streamlit's. Else Plotly would be asked for only when a chart mounts."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = MutableHeaders(scope=scope) if scope["type"] == "http" and scope["method"] == "GET" else None
        if not (headers and "text/html" in headers.get("accept", "")):
            await self.app(scope, receive, send)
            return
        # The page must come whole and as plain text: it changes with our scripts, which Streamlit cannot know.
        for name in ("accept-encoding", "if-none-match", "if-modified-since"):
            del headers[name]
        start: Message | None = None
        body = b""

        async def send_with_head(message: Message) -> None:
            nonlocal start, body
            if message["type"] == "http.response.start":
                if message["status"] == 200 and "text/html" in MutableHeaders(scope=message).get(
                    "content-type", ""
                ):
                    start = message
                    return
            elif start and message["type"] == "http.response.body":
                body += message.get("body", b"")
                if message.get("more_body"):
                    return
                message = {**message, "body": _with_scripts(body)}
                MutableHeaders(scope=start)["content-length"] = str(len(message["body"]))
                await send(start)
            await send(message)

        await self.app(scope, receive, send_with_head)

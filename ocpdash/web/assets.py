"""The scripts that the pages load."""

import gzip
from functools import cache
from importlib import resources

from starlette.requests import Request
from starlette.responses import Response


@cache
def plotly_script() -> bytes:
    return gzip.compress((resources.files("plotly") / "package_data" / "plotly.min.js").read_bytes(), 4)


def plotly(request: Request) -> Response:
    headers = {"Cache-Control": "public, max-age=604800", "Vary": "Accept-Encoding"}
    if "gzip" not in request.headers.get("accept-encoding", ""):
        return Response(gzip.decompress(plotly_script()), headers=headers, media_type="text/javascript")
    return Response(plotly_script(), headers=headers | {"Content-Encoding": "gzip"}, media_type="text/javascript")

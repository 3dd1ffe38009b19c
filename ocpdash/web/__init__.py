"""What the server answers besides Streamlit's own requests."""

from starlette.routing import BaseRoute, Route, WebSocketRoute

from ocpdash import shared
from ocpdash.web import assets
from ocpdash.web.frames import Frames
from ocpdash.web.ions import Ions


def routes() -> list[BaseRoute]:
    return [
        Route("/{base:path}ocp-assets/{edition}/{name:path}", assets.script),
        Route("/{base:path}ocp-ions/{key}", Ions(shared.pool).serve),
        WebSocketRoute("/{base:path}ocp-frames", Frames().serve),
    ]

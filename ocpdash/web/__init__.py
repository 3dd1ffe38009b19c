"""What the server answers besides Streamlit's own requests."""

from starlette.middleware import Middleware
from starlette.routing import BaseRoute, Route

from ocpdash.web import assets


def routes() -> list[BaseRoute]:
    return [Route("/{base:path}ocp-assets/plotly.min.js", assets.plotly)]


def middleware() -> list[Middleware]:
    return []


def warm_up() -> None:
    assets.plotly_script()

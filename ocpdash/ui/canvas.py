"""The two browser components: a Plotly chart that updates in place, and the drawing of the layer."""

from collections.abc import Callable
from importlib.metadata import version
from typing import Any

import streamlit as st

from ocpdash.charts.figure import Figure, to_json
from ocpdash.ui.text import static

_PLOTLY = version("plotly")


def _component(name: str) -> Any:
    script = static("frame.js") + static(f"{name}.js")
    return st.components.v2.component(f"ocp_{name}", js=script, isolate_styles=False)


_chart, _scene = _component("chart"), _component("scene")


def chart(figure: Figure, key: str, height: int = 400, large: bool = False) -> None:
    data = {"figure": figure.to_json(height, large), "title": figure.title, "height": height, "plotly": _PLOTLY}
    _chart(key=f"chart_{key}", data=data)


def scene(data: dict[str, Any], on_voltage: Callable[[str], None]) -> None:
    """`on_voltage` hears where the scrubber was let go."""
    _scene(
        key="scene",
        data={"scene": to_json(data)},
        on_voltage_change=lambda: on_voltage(st.session_state["scene"]["voltage"]),
    )

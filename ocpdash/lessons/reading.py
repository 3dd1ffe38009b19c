"""The chart that most steps share, and what their answers read off it."""

import re
from collections.abc import Callable, Mapping

import numpy as np

from ocpcore import System
from ocpcore.theory.curves import voltage_columns
from ocpcore.theory.landmarks import Landmarks, landmarks
from ocpdash.charts.base import style
from ocpdash.charts.base.figure import Figure
from ocpdash.charts.theory.layer import state_at
from ocpdash.charts.theory.voltage import Span, VoltageChart, curve_over
from ocpdash.lessons.step import Now

FULL = {"minimized": "Full theory"}
_RUNS = ("Monte Carlo", style.SIMULATION, "circle"), ("Before", style.GREY, "circle-open")
Chart = Callable[[Now], Figure]


def curves(
    models: Mapping[str, str], top: float = 0, beside: tuple[str, System] | None = None, guides: bool = False,
    secret: bool = False, pointer: bool = False,
) -> Chart:  # fmt: skip
    """A C–V chart of models under these names. A `top` keeps the axis still while a slider moves.

    `beside` is a named curve to compare with. A veiled chart has no simulation, and no model if those are `secret`.
    """

    def chart(now: Now) -> Figure:
        drawn = VoltageChart(now.system, now.span, log=guides)
        shown = {} if now.veiled and (secret or beside) else models
        if beside:
            drawn.model("minimized", system=beside[1], name=beside[0], pen=style.pinned(1))
        for model, name in shown.items():
            drawn.model(model, name=name)
        drawn.series(now.series)
        runs = zip(() if now.veiled else now.results, _RUNS, strict=False)
        for result, look in reversed([*runs]):
            drawn.simulation(result, *look)
        if guides:
            drawn.guides(apart=False)
        figure = drawn.figure
        if top and now.veiled and not shown:  # or the axis would hint at where the curve goes
            figure.y = figure.y._replace(span=(0, 2 * max(np.nanmax(curve["y"]) for curve in figure.curves)))
        elif top and all(np.interp(0, curve["x"], curve["y"]) < top for curve in figure.curves):
            figure.y = figure.y._replace(span=(0, top))
        if pointer and shown:
            height = state_at(now.system, now.voltage)["capacitance_uF_cm2"][1:]
            figure.pointer("Now", [now.voltage], height, style.INK, showlegend=False)
        return kept_back(figure) if now.veiled and secret else figure

    return chart


def kept_back(figure: Figure) -> Figure:
    """Says why a chart is empty."""
    place = {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0.13, "xanchor": "center"}
    figure.label("The curve waits for your prediction.", **place, bgcolor=style.PAPER)
    return figure


def read_off(system: System, model: str = "minimized", **changes: float) -> Landmarks:
    changed = system.replace(**changes)
    return landmarks(changed, voltage_columns(changed, model, None))


def collapse(system: System, span: Span, side: int = 1) -> str:
    """Where the chart shows it, on the positive or the negative side."""
    curve = curve_over(system, "minimized", False, span)
    mirrored = {
        "voltage_V": side * curve["voltage_V"][::side],
        "capacitance_uF_cm2": curve["capacitance_uF_cm2"][::side],
    }
    volts = landmarks(system, mirrored).collapse_V
    return "not on this chart" if volts is None else f"at {about(side * volts)} V"


def about(value: float, figures: int = 2) -> str:
    """Rounded, and with no exponent."""
    rounded = float(f"{value:.{figures}g}")
    words = f"{rounded:,.0f}" if abs(rounded) >= 1000 else np.format_float_positional(rounded, trim="-")
    return words.replace("-", "−").replace("inf", "∞")


def unbroken(words: str) -> str:
    """So that no line ends inside "γ = 4" or "600 K"."""
    return re.sub(r" (?==)|(?<==) |(?<=\d) (?=(?:K|V|Å|kT|eV|µF)\b)", "\N{NO-BREAK SPACE}", words)


def exactly(setting: float) -> str:
    return about(setting, 6)

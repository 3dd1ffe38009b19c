"""A slider whose value can also be typed. `slider.js` draws it, and has the page's pictures follow a drag."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st
from scipy import constants

from ocpcore import InputError, Series, System, laboratory
from ocpcore import parameters as p
from ocpdash.charts.theory.voltage import natural_span
from ocpdash.ui.base import components
from ocpdash.ui.base.state import State
from ocpdash.views import fields as f

_CATCH_GAP = 0.05  # of the track, so that most of it stays free
_MOST_FURTHER = 12  # stops at either end of the voltage, past those of the chart


def catches(stops: Sequence[float], default: float) -> list[int]:
    """The indices of the roundest stops, which hold the thumb for a moment."""

    def roughness(value: float) -> tuple[int, int]:
        if value in (default, 0, stops[0], stops[-1]):
            return 0, 0
        digits = f"{abs(value):.6e}".partition("e")[0].replace(".", "").rstrip("0")
        return len(digits), {"1": 0, "5": 1, "2": 2}.get(digits, 3)

    chosen: list[int] = []
    for index in sorted(range(len(stops)), key=lambda index: roughness(stops[index])):
        clear = all(abs(index - other) >= _CATCH_GAP * (len(stops) - 1) for other in chosen)
        if clear and roughness(stops[index])[0] <= 1:
            chosen.append(index)
    return sorted(chosen)


def _typed(words: str) -> str:
    """A decimal comma is taken where it cannot be one between thousands."""
    return re.sub(r"^([-−]?0|[-−]?\d+(?!,\d{3}(?!\d))),(?=\d)", r"\1.", words.strip()).replace("∞", "inf")


def _aside(state: State, number: p.Number) -> dict[str, Any] | None:
    """The same value in a laboratory's unit."""
    if number.name == p.DENSITY.name:
        return {"scale": laboratory.per_cm3(state[p.DIAMETER.name]), "offset": 0, "unit": "cm⁻³"}
    return {"scale": 1, "offset": -constants.zero_Celsius, "unit": "°C"} if number.unit == "K" else None


def slider(
    state: State, number: p.Number, theory: bool = True, shown: float | None = None,
    read: Callable[[str], Any] | None = None,
) -> None:  # fmt: skip
    """A `theory` slider redraws the page as it moves, and on a phone it is docked under the charts.

    One over a run's results stays beside them, in their fragment. It has `read`, from its value to the setting's.
    """
    value = state[number.name] if shown is None else shown
    beyond = not number.stops[0] <= value <= number.stops[-1]
    stops = sorted([*number.stops, value]) if beyond else list(number.stops)
    key, refusal = f"slider_{number.name}_{st.session_state['visit']}", state.refusals.get(number.name)

    def check(words: str) -> None:
        try:
            state.change(**{number.name: read(_typed(words)) if read else state.parse(number.name, _typed(words))})
        except InputError as error:
            raise InputError(error.reason + " Write thousands with no comma." * ("," in words)) from None

    def take(words: Any) -> None:
        state.take_typed(number, str(words), check)
        if read:
            st.rerun()  # the whole page, which owns the settings

    def catch_up() -> None:
        if (report := components.last_report(key)) and report["serial"] > components.seen():
            state.take_typed(number, str(report.get("value")), check)

    data = {
        "name": number.name,
        "label": number.label,
        "unit": number.unit,
        "help": number.help,
        "value": _javascript(value),
        "stops": [_javascript(stop) for stop in stops],
        "catches": catches(stops, number.default),
        "discrete": number.whole,
        "aside": _aside(state, number),
        "theory": theory,
        "docks": theory and not read,
        "refusal": refusal.reason if refusal else "",
        "typed": refusal.typed if refusal else "",
        **components.receipt(),
    }
    components.mount("slider", key, data, take)
    state.on_action(number.name, catch_up)


def _javascript(value: float) -> float | str:
    return "Infinity" if math.isinf(value) else value


def _further(volts: Sequence[float], end: float) -> list[float]:
    """Some of the voltages above this one, and the highest of them."""
    above = sorted({rounded for volt in volts if (rounded := float(f"{volt:.3g}")) > end}, reverse=True)
    return above[:: math.ceil(len(above) / _MOST_FURTHER) or 1]


def voltage(state: State, system: System, series: Sequence[Series] = (), visited: Sequence[float] = ()) -> None:
    """Over the voltages of the chart, in round steps, and on in longer ones to all that a run has `visited`."""
    low, high = np.clip(natural_span(system, series), f.VOLTAGE.low, f.VOLTAGE.high)
    step = max(step for step in p.ladder(1e-12, (high - low) / 50) if f"{step:e}"[:3] in ("1.0", "2.0", "5.0"))
    stops = [float(f"{k * step:.6g}") for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
    below = [-volt for volt in _further([-volt for volt in visited], -stops[0])]
    slider(state, replace(f.VOLTAGE, stops=tuple(sorted([*below, *stops, *_further(visited, stops[-1])]))))

"""Explore: the theory under the sliders, a live simulation, and the experiment."""

from dataclasses import replace
from functools import partial

import streamlit as st

from ocpcore import parameters as p
from ocpcore.simulation.lattice import CELL, METHOD
from ocpcore.theory import calibrated
from ocpcore.theory.models import MODELS
from ocpdash.charts import style
from ocpdash.charts.temperature import TemperatureChart
from ocpdash.charts.voltage import Span, VoltageChart, drawable, natural_span
from ocpdash.ui import canvas, controls, live, readout, text, uploads
from ocpdash.ui import fields as f
from ocpdash.ui.state import State

FIELDS = (
    *p.SYSTEM_PARAMETERS, f.MODELS_SHOWN, f.DIPOLE_FIELD, f.UNITS, f.SCALE, f.GUIDES, f.OFFSET, f.PINS,
    *controls.LATTICE_FIELDS,
)  # fmt: skip


def leading_curve(state: State) -> f.Pin:
    """The first model that can be drawn, and applies. The figures describe it, and it is the one to be pinned."""
    drawn = [model for model in state["models"] if drawable(state.system, model)] or ["helmholtz"]
    model = min(drawn, key=lambda model: model == "calibrated" and not calibrated.covers(state.system))
    return f.Pin(model, state["dipole_field"] and model == "minimized", state.system)


def theory(state: State, span: Span) -> tuple[VoltageChart, TemperatureChart]:
    system, reduced, scale = state.system, state["units"] == "reduced", state["scale"]
    voltage = VoltageChart(system, span, reduced, scale == "log" or (scale == "auto" and state["guides"]))
    temperature = TemperatureChart(system, reduced, scale == "log")
    voltage.helmholtz()
    temperature.here()
    for chart in voltage, temperature:
        for model in state["models"]:
            if model != "helmholtz":
                chart.model(model, state["dipole_field"])
        for index, pin in enumerate(state["pins"]):
            chart.model(
                pin.model, pin.dipole_field, pin.system, pin.label(leading_curve(state)), style.pinned(index)
            )
    if state["guides"]:
        voltage.guides()
    return voltage, temperature


def draw(voltage: VoltageChart, temperature: TemperatureChart, found: list[live.Found]) -> None:
    voltage, temperature = voltage.copy(), temperature.copy()
    for one in found:
        voltage.simulation(one.result)
        temperature.simulations([one.result])
    left, right = st.columns([5, 3], gap="medium")
    with left:
        canvas.chart(voltage.figure, "voltage", 410)
    with right:
        canvas.chart(temperature.figure, "temperature", 410)


def toolbar(state: State) -> None:
    controls.remedy(state)
    pin, pins = leading_curve(state), state["pins"]
    st.button(
        "Pin curve", icon=":material/keep:", on_click=state.change, kwargs={"pins": (*pins, pin)[-f.PINS.most :]},
        disabled=pin in pins, help="Keep the first model's curve on the charts, to compare it with the next.",
    )  # fmt: skip
    if pins:
        st.button("Clear pins", type="tertiary", on_click=state.change, kwargs={"pins": ()})
    controls.segments(state, f.UNITS, label_visibility="collapsed")
    controls.toggle(state, f.GUIDES)


def footnotes(state: State) -> None:
    drawn = [MODELS[model] for model in state["models"] if drawable(state.system, model)]
    missing = [MODELS[model] for model in state["models"] if not drawable(state.system, model)]
    shifted = f"Your data are shifted by {-state['offset']:+.3g} V, the fitted offset (under Chart)."
    text.note(
        *(f"{model.title} has no finite capacitance at 0 K." for model in missing),
        " ".join(
            ["A curve is pale outside its range.", *(f"{model.title} holds {model.holds}." for model in drawn)]
        ),
        *(model.origin for model in drawn),
        shifted if state["offset"] and uploads.series() else "",
        readout.glass_note() if state["guides"] else "",
    )


@st.fragment(key="explore")
def page() -> State:
    """All that follows the sliders. They rerun this alone, which repaints sooner than the whole page does."""
    state = State("lattice", *FIELDS, presets=controls.SYSTEM_PRESETS)
    series = [replace(one, voltage_V=one.voltage_V - state["offset"]) for one in uploads.series()]
    leading = leading_curve(state)
    spans = [natural_span(curve.system, series, state["guides"]) for curve in (leading, *state["pins"])]
    span = min(low for low, _ in spans), max(high for _, high in spans)
    text.title(
        "How far can a double layer pass the Helmholtz limit?",
        "Ions bind to their images in the metal and repel each other only as dipoles, so charge comes cheaply, "
        "until they run out.",
    )

    def headline(found: list[live.Found]) -> None:
        zero = found[0].result.zero_voltage if found else None
        readout.facts(state.system, leading.model, state["models"], state["dipole_field"], span, zero)

    voltage, temperature = theory(state, span)
    voltage.series(series)
    charts, tools = partial(draw, voltage, temperature), partial(toolbar, state)
    live.panel("explore", state, lambda: [controls.lattice(state)], charts, beside=tools, above=headline)
    footnotes(state)
    return state


state = page()
with st.sidebar:
    controls.system(state, "explore")
    controls.models(state)
    controls.material(state, f.DIPOLE_FIELD)
    controls.simulation(state, CELL, p.SUMS, METHOD)
    with (drawer := controls.drawer("Experiment: load a C–V table")):
        if drawer.open:
            text.note(
                "To see the glass samples' own points, digitise their figure (arXiv:0904.3856) and load the CSV."
            )
            uploads.uploader()
            for upload in uploads.uploads():
                uploads.card(upload, detailed=False)
    with (drawer := controls.drawer("Chart")):
        if drawer.open:
            controls.segments(state, f.SCALE)
            controls.box(state, f.OFFSET)

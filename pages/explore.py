"""Explore: the theory under the sliders, a live simulation, and the experiment."""

import streamlit as st

from ocpcore import Series
from ocpcore import parameters as p
from ocpcore.simulation.lattice import CELL, METHOD
from ocpcore.theory.models import MODELS
from ocpdash.charts import style
from ocpdash.charts.temperature import TemperatureChart
from ocpdash.charts.voltage import VoltageChart, drawable, natural_span
from ocpdash.ui import canvas, controls, live, readout, text, uploads
from ocpdash.ui import fields as f
from ocpdash.ui.state import State

state = State(
    "lattice", *p.SYSTEM_PARAMETERS, f.MODELS_SHOWN, f.DIPOLE_FIELD, f.UNITS, f.SCALE, f.GUIDES, f.OFFSET, f.PINS,
    *controls.LATTICE_FIELDS, presets=controls.SYSTEM_PRESETS,
)  # fmt: skip
system, dipole_field, pins = state.system, state["dipole_field"], state["pins"]
models = [model for model in state["models"] if drawable(system, model)]
leading = next(iter(models), "helmholtz")
series = [Series(one.name, one.voltage_V - state["offset"], one.capacitance_uF_cm2) for one in uploads.series()]
reduced, scale = state["units"] == "reduced", state["scale"]

text.title(
    "How far can a double layer pass the Helmholtz limit?",
    "Ions bind to their images in the metal and repel each other only as dipoles, so charge comes cheaply, until "
    "they run out.",
)
spans = [natural_span(one, series, state["guides"]) for one in (system, *(pin.system for pin in pins))]
span = min(low for low, _ in spans), max(high for _, high in spans)
readout.facts(system, leading, dipole_field, span)

theory = VoltageChart(system, span, reduced, scale == "log" or (scale == "auto" and state["guides"]))
against_temperature = TemperatureChart(system, reduced, scale == "log")
against_temperature.here()
theory.helmholtz()
for chart in theory, against_temperature:
    for model in state["models"]:
        if model != "helmholtz":
            chart.model(model, dipole_field)
    for index, pin in enumerate(pins):
        chart.model(
            pin.model, pin.dipole_field, pin.system, pin.label(system, leading, dipole_field), style.pinned(index)
        )
theory.series(series)
if state["guides"]:
    theory.guides()


def toolbar() -> None:
    pin = f.Pin(leading, dipole_field and leading == "minimized", system)
    st.button(
        "Pin curve", icon=":material/keep:", on_click=state.change, kwargs={"pins": (*pins, pin)[-f.PINS.most :]},
        disabled=pin in pins, help="Keep the first model's curve on the charts, to compare it with the next.",
    )  # fmt: skip
    if pins:
        st.button("Clear pins", type="tertiary", on_click=state.change, kwargs={"pins": ()})
    controls.segments(state, f.UNITS, label_visibility="collapsed")
    controls.toggle(state, f.GUIDES)


def draw(found: list[live.Found]) -> None:
    voltage, temperature = theory.copy(), against_temperature.copy()
    for one in found:
        voltage.simulation(one.result)
    temperature.simulations([one.result for one in found])
    left, right = st.columns([5, 3], gap="medium")
    with left:
        canvas.chart(voltage.figure, "voltage", 410)
    with right:
        canvas.chart(temperature.figure, "temperature", 410)


live.panel("explore", state, lambda: [controls.lattice(state)], draw, beside=toolbar)
text.note(
    *(
        f"{MODELS[model].title} has no finite capacitance at 0 K."
        for model in state["models"]
        if model not in models
    ),
    "A curve is pale outside its range. "
    + " ".join(f"{MODELS[model].title} holds {MODELS[model].holds}." for model in models),
    f"Your data are shifted by {-state['offset']:+.3g} V, the fitted offset (under Chart)."
    * bool(series and state["offset"]),
    readout.GLASS_NOTE * state["guides"],
)

# Last, so that the charts reach the browser first.
with st.sidebar:
    controls.system(state)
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

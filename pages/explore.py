"""Explore: the theory under the sliders, a live simulation, and the experiment."""

import streamlit as st

from ocpcore.theory.models import MODELS
from ocpdash.charts.theory.voltage import drawable
from ocpdash.ui.base import canvas, controls, text
from ocpdash.ui.base.state import State, messages
from ocpdash.ui.data import offset, uploads
from ocpdash.ui.runs import run_panel
from ocpdash.views import fields as f
from ocpdash.views import headline
from ocpdash.views.explore import VIEW, leading_curve

state = State("lattice", *VIEW.fields, *offset.FIELDS, *controls.LATTICE_FIELDS, presets=controls.SYSTEM_PRESETS)
given = state.given(VIEW, offset.series(state), uploads.temperature_series())


def pin(curve: f.Pin) -> None:
    if len({*state["pins"], curve}) <= f.PINS.most:
        state.change(pins=(*state["pins"], curve))
    else:
        messages().append(f"The chart holds {f.PINS.most} pinned curves at most. Press Clear pins to make room.")


def facts(found: list[run_panel.Found]) -> None:
    canvas.words(given.with_results(run_panel.results(found)), "headline", "facts")


def charts(found: list[run_panel.Found]) -> None:
    shown, height = given.with_results(run_panel.results(found)), canvas.screenful(228)
    left, right = st.columns([2, 1], gap="small")
    with left:
        canvas.plot(shown, "voltage", height)
    with right:
        canvas.plot(shown, "temperature", height, legend=bool(given.over_temperature))


with (row := controls.toolbar("ocp_masthead")):
    text.title("How far can a double layer pass the Helmholtz limit?")
panel = run_panel.RunPanel("explore", state, lambda: [controls.lattice(state)])
panel.follow_slowly(facts)
panel.follow(charts)
with row:
    panel.button()
    controls.remedy(state)
    curve, pins = leading_curve(given), state["pins"]
    words = f"Keep the curve “{MODELS[curve.model].title}” on the charts, to compare it with the next."
    look = {"key": "pin", "help": words, "icon": ":material/keep:", "disabled": curve in pins}
    controls.action(state, "Pin curve", lambda: pin(curve), **look)
    if pins:
        st.button("Clear pins", type="tertiary", on_click=state.change, kwargs={"pins": ()})

drawn = [MODELS[model] for model in state["models"] if drawable(state.system, model)]
missing = [MODELS[model] for model in state["models"] if not drawable(state.system, model)]
text.prose(
    "Ions bind to their images in the metal and repel each other only as dipoles, "
    "so charge comes cheaply, until they run out."
)
text.note(
    *(f"{model.title} has no finite capacitance at 0 K." for model in missing),
    " ".join(["A curve is pale outside its range.", *(f"{model.title} holds {model.holds}." for model in drawn)]),
    *(model.origin for model in drawn),
    offset.in_words(state),
    headline.glass_note() if state["guides"] else "",
)

with st.sidebar:
    controls.system(state)
    controls.segments(state, f.UNITS, label_visibility="collapsed")
    controls.toggle(state, f.GUIDES)
    controls.models(state)
    controls.material(state, f.DIPOLE_FIELD)
    with (drawer := controls.simulation(state)):
        if drawer.open:
            run_panel.keep_going(state, panel)
    with (drawer := controls.drawer("Experiment: load a C–V table")):
        if drawer.open:
            text.note(
                "To see the glass samples' own points, digitise their figure (arXiv:0904.3856) and load the CSV."
            )
            uploads.uploader(state)
            for upload in uploads.uploads():
                uploads.card(upload, detailed=False)
    with (drawer := controls.drawer("Chart", state.refused(f.OFFSET))):
        if drawer.open:
            controls.segments(state, f.SCALE)
            offset.inputs(state)

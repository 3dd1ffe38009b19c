"""Inside the layer: where the ions are, and why the capacitance collapses."""

import streamlit as st

from ocpcore import parameters as p
from ocpcore.simulation.lattice import CELL, METHOD
from ocpdash.charts import structure
from ocpdash.ui import canvas, controls, live, slider, text, uploads
from ocpdash.ui.state import State
from ocpdash.views.layer import VIEW

state = State("lattice", *VIEW.fields, *controls.LATTICE_FIELDS, presets=controls.SYSTEM_PRESETS)
given = state.given(VIEW, uploads.series())

with st.sidebar:
    controls.system(state)
    controls.material(state)
    controls.simulation(state, CELL, p.SUMS, METHOD)

text.title("Inside the layer", "Drag the voltage, and watch the anode run out of bound ions.")
left, right = st.columns([4, 3], gap="medium")
with left:
    slider.voltage(state, given.system, given.series)
    canvas.picture(given, "scene")
    canvas.plot(given, "energy", 270)
with right:
    canvas.plot(given, "voltage", 280)
    canvas.plot(given, "bound", 280)
    text.note(
        "The drawing is the full theory's: a row of bound ions at their true spacing, and depletion layers of "
        "their true width. In w(z), the image digs a well at the wall and the depletion layer partly fills it. A "
        "positive voltage widens that layer, lifts the well and drives the ions off."
    )


def draw(found: list[live.Found]) -> None:
    for one in found:
        snapshot = one.run.simulation.snapshot(one.run.states)
        charts = (
            structure.layer_densities(one.result),
            structure.top_view(snapshot, one.result),
            structure.cell_view(snapshot, one.result),
        )
        for index, (column, figure) in enumerate(zip(st.columns(3), charts, strict=True)):
            with column:
                canvas.chart(figure, f"structure_{index}", 340, ignores=["voltage", "area_ratio"])
    if not found:
        text.note(
            "Run it to see the density by layer, the bound ions from above, and the whole cell in three dimensions."
        )


text.heading("The same layer, simulated at zero charge")
live.panel("layer", state, lambda: [controls.lattice(state)], draw, beside=lambda: controls.remedy(state))

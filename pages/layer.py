"""Inside the layer: where the ions are, and why the capacitance collapses."""

import streamlit as st

from ocpdash.ui.base import canvas, controls, slider, text
from ocpdash.ui.base.state import State
from ocpdash.ui.data import uploads
from ocpdash.ui.runs import cells, run_panel
from ocpdash.views.layer import VIEW

state = State("lattice", *VIEW.fields, *controls.LATTICE_FIELDS, presets=controls.SYSTEM_PRESETS)
given = state.given(VIEW, uploads.series())

with st.sidebar:
    controls.system(state)
    controls.material(state)
    drawer = controls.simulation(state)

text.stylesheet("ions.css")
with (row := controls.toolbar("ocp_masthead")):
    text.title("Inside the layer", "Drag the voltage, and watch the anode run out of bound ions.")
    cooling = st.empty()  # before the Run button, which must not move from under the pointer
scrubber = st.container(key="ocp_scrubber")  # filled last, since it reaches as far as the run does
theory, simulation = st.container(key="ocp_layer").columns([2, 3], gap="medium")
with theory:
    canvas.picture(given, "scene", "clamp(250px, 50vh - 69px, 25vw + 8px)")
    canvas.plot(given, "voltage", cells.CHART_HEIGHT)


visited: list[float] | None = None


def draw(found: list[run_panel.Found]) -> None:
    charges = cells.lattice(state, found[0]) if found else 0
    if visited is not None and charges != len(visited):
        st.rerun()  # the whole page, whose slider must reach the new charges
    if not charges:
        with st.container(key="ocp_unsimulated"):
            text.prose("The ions of a simulated cell will move here, once Monte Carlo has run.")
            text.note("The same voltage then drives both the theory's drawing and the simulation.")


panel = run_panel.RunPanel("layer", state, lambda: [controls.lattice(state)])
with simulation:
    panel.follow(draw)
with row:
    panel.button()
    controls.remedy(state)
if drawer.open:
    with drawer:
        run_panel.keep_going(state, panel)
if panel.found:
    with cooling:
        cells.cooling(state, "layer")
with scrubber:
    visited = cells.visited(state, panel.found)
    slider.voltage(state, given.system, given.series, visited)

for part, column in zip(("energy", "bound"), st.columns(2, gap="medium"), strict=True):
    with column:
        canvas.plot(given, part, 280)
text.note(
    "The drawing is the full theory's: a row of bound ions at their true spacing, and depletion layers of "
    "their true width. In w(z), the image digs a well at the wall and the depletion layer partly fills it. A "
    "positive voltage widens that layer, lifts the well and drives the ions off.",
    "The simulated cell is electrode 1, at the charge whose voltage is nearest to the slider's. Every frame is a "
    "true configuration, but Monte Carlo steps are not time: they show where the ions go, and not how fast. "
    "g(r) is the chance of finding a bound ion at a distance r from another, over that for ions placed at random. "
    "A peak means that they keep a spacing.",
)

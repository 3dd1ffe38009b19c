"""Temperature: from the crystal of dipoles to Debye–Hückel screening."""

import streamlit as st

from ocpcore import Lattice, System
from ocpcore import parameters as p
from ocpcore.theory.calibrated_range import GAMMAS
from ocpcore.theory.models import MODELS
from ocpdash.charts.theory.temperature import heat_map
from ocpdash.ui.base import canvas, controls, text
from ocpdash.ui.base.state import State
from ocpdash.ui.data import uploads
from ocpdash.ui.runs import run_panel
from ocpdash.views import fields as f
from ocpdash.views.temperature import FAMILY, VIEW, mapped

SIMULATED = f.Several(
    "simulated",
    "Simulate at",
    p.TEMPERATURE.parse,
    "Temperatures to simulate, with commas.",
    (350.0, 600.0, 1200.0, 2500.0, 6000.0),
    unit="K",
)

state = State("lattice", *VIEW.fields, SIMULATED, *controls.LATTICE_FIELDS, presets=controls.SYSTEM_PRESETS)
system, given = state.system, state.given(VIEW, uploads.series(), uploads.temperature_series())

with st.sidebar:
    controls.system(state)
    controls.box(state, FAMILY)
    controls.box(state, SIMULATED)
    controls.material(state)
    drawer = controls.simulation(state)

with (row := controls.toolbar("ocp_masthead")):
    text.title("What heat does")
canvas.words(given, "lead", "prose")


def simulation(heated: System) -> Lattice:
    return controls.lattice(state, system=heated, target="zero-voltage")


def draw(found: list[run_panel.Found]) -> None:
    canvas.plot(
        given.with_results(run_panel.results(found)), "regimes", canvas.screenful(200), ignores=["temperature"]
    )


panel = run_panel.RunPanel(
    "temperature", state, lambda: run_panel.at_temperatures(system, state["simulated"], simulation)
)
panel.follow(draw)
with row:
    panel.button()
    controls.segments(state, f.UNITS, label_visibility="collapsed")
if drawer.open:
    with drawer:
        run_panel.keep_going(state, panel)
text.note(
    "Each asymptote is pale outside its range. T₁ is only a marker: eq. 51 and eq. 56 never cross. The largest C "
    "is taken over the voltages at which the theory holds."
)
gamma = mapped(system).gamma
canvas.plot(given, "trust", 440, ignores=["density", "temperature", "area_ratio"])
text.note(
    f"The map shows how far the paper's theory lies from the calibrated curve. {MODELS['calibrated'].origin}",
    f"It covers γ from {GAMMAS[0]:g} to {GAMMAS[1]:g} only, so the map is for {gamma:g}." * (gamma != system.gamma),
)
left, right = st.columns(2, gap="medium")
with left:
    canvas.plot(given, "family", 420)
with right:
    canvas.chart(heat_map(system.replace(temperature=0), given.reduced), "map", 420, ignores=["temperature"])

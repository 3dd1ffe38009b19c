"""Temperature: from the crystal of dipoles to Debye–Hückel screening."""

import streamlit as st

from ocpcore import closed_forms
from ocpcore import parameters as p
from ocpcore.simulation.base import Simulation
from ocpcore.simulation.lattice import CELL, METHOD
from ocpcore.theory.calibrated_range import GAMMAS
from ocpcore.theory.models import MODELS
from ocpdash.charts.temperature import TemperatureChart, family, heat_map
from ocpdash.charts.trust import trust_map
from ocpdash.ui import canvas, controls, live, text, uploads
from ocpdash.ui import fields as f
from ocpdash.ui.state import State

FAMILY = f.Several(
    "family",
    "Curves at (K)",
    p.TEMPERATURE,
    "Temperatures of the C–V curves, with commas.",
    (0.0, 30.0, 150.0, 600.0, 2500.0),
)
SIMULATED = f.Several(
    "simulated",
    "Simulate at (K)",
    p.TEMPERATURE,
    "Temperatures to simulate, with commas.",
    (350.0, 600.0, 1200.0, 2500.0, 6000.0),
)

state = State(
    "lattice",
    *p.SYSTEM_PARAMETERS,
    f.UNITS,
    FAMILY,
    SIMULATED,
    *controls.LATTICE_FIELDS,
    presets=controls.SYSTEM_PRESETS,
)
system, reduced = state.system, state["units"] == "reduced"

with st.sidebar:
    controls.system(state)
    controls.box(state, FAMILY)
    controls.box(state, SIMULATED)
    controls.material(state)
    controls.simulation(state, CELL, p.SUMS, METHOD)

first, second = (heat * system.units.kelvin for heat in closed_forms.crossover_temperatures(system))
text.title(
    "What heat does",
    f"The crystal of dipoles gives way to a gas around T₁ = {controls.figure(first)} K, and ions leave the metal "
    f"above T₂ = {controls.figure(second)} K.",
)
theory = TemperatureChart(system, reduced, log=True)
theory.model("minimized", name="Full theory, V = 0")
theory.model("calibrated")
theory.peak()
theory.regimes()
theory.here()


def simulations() -> list[Simulation]:
    return [
        controls.lattice(state, system=system.replace(temperature=kelvin), target="zero-voltage")
        for kelvin in state["simulated"]
    ]


def draw(found: list[live.Found]) -> None:
    chart = theory.copy()
    chart.simulations([one.result for one in found])
    canvas.chart(chart.figure, "regimes", 470)


live.panel(
    "temperature",
    state,
    simulations,
    draw,
    beside=lambda: controls.segments(state, f.UNITS, label_visibility="collapsed"),
)
text.note(
    "Each asymptote is pale outside its range. T₁ is only a marker: eq. 51 and eq. 56 never cross. The largest C "
    "is taken over the voltages at which the theory holds."
)
gamma = min(max(system.gamma, GAMMAS[0]), GAMMAS[1])
canvas.chart(trust_map(system.replace(gamma=gamma), reduced), "trust", 440)
text.note(
    f"The map shows how far the paper's theory lies from the calibrated curve. {MODELS['calibrated'].origin}",
    f"It covers γ from {GAMMAS[0]:g} to {GAMMAS[1]:g} only, so the map is for {gamma:g}." * (gamma != system.gamma),
)
left, right = st.columns(2, gap="medium")
with left:
    canvas.chart(
        family(system, state["family"] or [system.temperature], reduced, uploads.series()).figure, "family", 420
    )
with right:
    canvas.chart(heat_map(system.replace(temperature=0), reduced), "map", 420)

"""Liquids: the primitive model, beside the one-component and mean-field theories."""

import streamlit as st

from ocpcore import InputError
from ocpcore.simulation.base import Simulation
from ocpdash.ui.base import canvas, controls, text
from ocpdash.ui.data import uploads
from ocpdash.ui.runs import cells, liquid_controls, run_panel
from ocpdash.views import fields as f
from ocpdash.views.liquids import VIEW, drawable

state = liquid_controls.open_state()
with st.sidebar:
    liquid_controls.sliders(state)
    controls.material(state)
    drawer = controls.simulation(state, liquid_controls.EXCESS)

text.stylesheet("ions.css")
with (row := controls.toolbar("ocp_masthead")):
    text.title("Ionic liquids and salts")
text.prose(
    "Both kinds of ion move here. Where the cations are much smaller or more highly charged, "
    "they still bind as dipoles."
)
try:
    liquid = drawable(state.values)
except InputError as error:
    text.refusal(error)
    st.stop()
system, given = liquid.system, state.given(VIEW, uploads.series(), uploads.temperature_series())


def draw_curve(found: list[run_panel.Found]) -> None:
    shown = given.with_results(run_panel.results(found))
    canvas.plot(shown, "liquid", canvas.screenful(300, 620))  # which leaves the ions' heading in sight
    canvas.words(shown, "mapping", "note")
    if not found:
        text.note("A run also shows a section of the cell, the layer at the metal, and each species' density.")
    for one in found:
        if one.result.details.get("profiles"):
            cells.liquid(state, one)


def temperatures() -> list[Simulation | str]:
    kelvins = [float(f"{system.temperature * factor:.3g}") for factor in (1, 2, 3.5, 6)]
    return run_panel.at_temperatures(
        system,
        kelvins,
        lambda heated: liquid_controls.liquid(state, system=heated, target="zero-voltage", excess=None),
    )


def draw_temperatures(found: list[run_panel.Found]) -> None:
    canvas.plot(given.with_results(run_panel.results(found)), "liquid_temperature", 380)


panel = run_panel.RunPanel("liquid", state, lambda: [liquid_controls.liquid(state)])
panel.follow(draw_curve)
with row:
    panel.button()
    if liquid.side != state["side"]:
        label = f"Use a cell of side {liquid.side:.3g} cation diameters"
        st.button(label, icon=":material/near_me:", on_click=state.change, kwargs={"side": liquid.side})
    controls.segments(state, f.UNITS, label_visibility="collapsed")
text.heading("Against temperature")
row, heat = controls.toolbar(), run_panel.RunPanel("liquid_temperature", state, temperatures)
heat.follow(draw_temperatures)
with row:
    heat.button("Run four temperatures")
if drawer.open:
    with drawer:
        run_panel.keep_going(state, panel, heat)

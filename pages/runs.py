"""Runs: what has been simulated on this server."""

import streamlit as st

from ocpcore import parameters as p
from ocpdash import shared
from ocpdash.charts.simulation import runs as charts
from ocpdash.ui.base import canvas, controls, slider, text
from ocpdash.ui.base.state import State
from ocpdash.ui.data import uploads
from ocpdash.ui.runs import run_cards
from ocpdash.views import fields as f

CHOSEN = f.Several(
    "run", "Open or compare", run_cards.parse_key, "Choose one run to open it, or several to compare them.", most=6
)

state = State("runs", CHOSEN, f.UNITS, p.PRECISION, f.KEEP_GOING)
text.title(
    "Runs",
    "Every simulation is kept, and goes on from where it stopped. "
    "This page's address is a link to the runs that you choose.",
)
with st.sidebar:
    slider.slider(state, p.PRECISION, theory=False)
    controls.segments(state, f.UNITS)
    run_cards.importer(state)

store, visitor = shared.pool().store, shared.visitor()
# Another visitor's imported file shows only to someone who was given its link.
entries = {e.key: e for e in store.entries() if not e.imported or visitor in e.owners or e.key in state["run"]}
text.notice(
    "error",
    *(
        f"There is no run {key} on this server. It may have been deleted."
        for key in state["run"]
        if key not in entries
    ),
)
if not entries:
    text.notice("info", "There are no runs yet. Press Run Monte Carlo on Explore, or import one.")
    st.stop()

controls.several(state, CHOSEN, {key: run_cards.name(entry) for key, entry in entries.items()})
chosen = [entries[key] for key in state["run"] if key in entries]
if len(chosen) == 1 and not (chosen[0].imported or chosen[0].earlier):
    run_cards.resume(state, chosen[0])
elif chosen:
    runs = {entry.key: store.load(entry.key) for entry in chosen}
    if results := {key: run.result(state["precision"]) for key, run in runs.items() if run and run.rounds}:
        canvas.chart(charts.comparison(results, state["units"] == "reduced", uploads.series()), "runs", 420)
for entry in chosen:
    run_cards.card(state, entry)
run_cards.listing(state, list(entries.values()))

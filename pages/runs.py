"""Runs: what has been simulated on this server."""

import streamlit as st

from ocpcore import parameters as p
from ocpdash import shared
from ocpdash.ui.base import controls, slider, text
from ocpdash.ui.base.state import State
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

going = shared.pool().going(shared.visitor())  # first, so that a run which has ended is listed as it ended
entries = run_cards.listed(state)
text.notice(
    "error",
    *(
        f"There is no run {key} on this server. It may have been deleted."
        for key in state["run"]
        if key not in entries
    ),
)
if entries:
    controls.several(state, CHOSEN, {key: run_cards.name(entry) for key, entry in entries.items()})
chosen = [entries[key] for key in state["run"] if key in entries]
if len(chosen) == 1 and not (chosen[0].imported or chosen[0].earlier):
    run_cards.resume(state, chosen[0])
elif chosen:
    run_cards.compare(state, [entry.key for entry in chosen], going)
for entry in chosen:
    run_cards.card(state, entry)
run_cards.listing(state, entries, going)

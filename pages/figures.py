"""Figures: the paper, recomputed."""

from collections import Counter
from collections.abc import Sequence

import streamlit as st

from ocpcore import Result, System
from ocpcore import parameters as p
from ocpcore.paper import claim, stored
from ocpcore.paper.claims import all_claims
from ocpcore.paper.simulations import SETS
from ocpcore.simulation.base import Simulation
from ocpdash.charts.paper import FIGURES
from ocpdash.ui.base import canvas, controls, slider, text
from ocpdash.ui.base.state import State, page_link
from ocpdash.ui.data import uploads
from ocpdash.ui.runs import run_panel
from ocpdash.views import fields as f
from ocpdash.views import layer
from ocpdash.views.view import Given

FIGURE = p.Choice(
    "figure", "Figure", (*FIGURES, "numbers"), "The paper's 14 figures, its three further studies, and its numbers."
)
SOURCE = p.Choice(
    "source", "Results", ("stored", "live"), "Those that ship with the program, or a run on this server."
)
NAMES = {
    "finite-size": "Finite size",
    "ground-state": "T → 0",
    "pinned-ion": "Pinned ion",
    "numbers": "Every number",
}

state = State("figures", FIGURE, SOURCE, f.VOLTAGE, p.SEED, f.KEEP_GOING, defaults={"figure": "8"})
text.title(
    "The paper, recomputed",
    "Loth, Skinner and Shklovskii, arXiv:1005.1693. Every line and point is this program's own.",
)
controls.segments(
    state, FIGURE, lambda key: NAMES.get(key, key), st.pills, lambda key: state.change(figure=key, source="stored"),
    wrap=True, label_visibility="collapsed",
)  # fmt: skip

if state["figure"] == "numbers":
    claims = all_claims()
    tally = ", ".join(
        f"{count} × “{verdict}”" for verdict, count in Counter(one.verdict for one in claims).most_common()
    )
    text.heading("Every number that the paper states")
    text.prose(f"There are {len(claims)} comparisons: {tally}. {claim.RULE}")
    text.table(("Where", "What", "Paper", "Ours", "Verdict"), [one.row() for one in claims], verdicts=True)
    st.stop()

figure = FIGURES[state["figure"]]
text.heading(f"Fig. {state['figure']}. {figure.title}" if state["figure"].isdigit() else figure.title)
text.prose(figure.caption)


def link() -> None:
    own = ["seed"] if figure.sets else ["voltage"] if state["figure"] == "1" else []
    page_link(figure.page, "Change its parameters", **figure.settings, **{name: state[name] for name in own})


def draw(results: Sequence[Result]) -> None:
    loaded = uploads.series() if figure.settings.get("guides") else []  # a digitised copy of the glass's points
    charts = figure.draw(results, loaded) if results or not figure.sets else []
    for index, (column, chart) in enumerate(zip(st.columns(len(charts) or 1, gap="medium"), charts, strict=False)):
        with column:
            canvas.chart(chart, f"paper_{state['figure']}_{index}", 410)


def draw_runs(found: list[run_panel.Found]) -> None:
    if state["source"] == "stored":
        draw(shipped := [result for name in figure.sets for result in stored.results(name)])
        text.notice("warning", *text.condensed(warning for result in shipped for warning in result.warnings))
    elif found:
        draw(run_panel.results(found))
    else:
        text.notice(
            "info", "This figure has no live points yet. Choose Stored for those that ship with the program."
        )


def simulations() -> list[Simulation]:
    return [simulation for name in figure.sets for simulation in SETS[name].simulations()]


if figure.sets:
    first, row = stored.results(figure.sets[0])[0], controls.toolbar()
    panel = run_panel.RunPanel("figures", state, simulations, SETS[figure.sets[0]].precision)
    origin = f"Stored results, from seed {first.seed} and version {first.version}."
    if panel.runs.going:
        origin += " A live run is going: choose Live to watch it."
    panel.follow(draw_runs, origin if state["source"] == "stored" else "")
    with row:
        panel.button("Run it again", source="live")
        controls.segments(state, SOURCE, label_visibility="collapsed")
        with st.popover("Seed"):
            controls.box(state, p.SEED)
            run_panel.keep_going(state, panel)
        link()
else:
    link()
    if state["figure"] == "1":
        with st.container(width=760):
            slider.voltage(state, System())
            canvas.picture(Given(layer.VIEW, {**vars(System()), "voltage": state["voltage"]}), "scene")
    draw([])

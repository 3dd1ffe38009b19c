"""The parts of the Runs page."""

import json
import re
from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from ocpcore import InputError, Lattice, Liquid
from ocpcore.errors import quoted
from ocpcore.measurements.export import spreadsheet_text
from ocpcore.runs.storage.store import Entry
from ocpdash import shared
from ocpdash.charts.simulation import runs as charts
from ocpdash.ui.base import canvas, controls, text, upload_memory
from ocpdash.ui.base.state import State, messages, page_link
from ocpdash.ui.data import uploads
from ocpdash.ui.runs import run_panel
from ocpdash.ui.runs.liquid_controls import page_settings


def parse_key(value: Any) -> str:
    if not re.fullmatch(r"[0-9a-f]{16}", str(value)):
        raise InputError(f"{quoted(value)} is not the key of a run, which is 16 hexadecimal digits.")
    return str(value)


def name(entry: Entry) -> str:
    return charts.describe(entry.summary, entry.key) + ", imported" * entry.imported


def _import(state: State, files: list[tuple[str, bytes]]) -> None:
    problems = messages()
    for file, content in files:
        try:
            state.change(run=[shared.pool().store.import_run(content, shared.visitor())])
            st.toast("The run is imported.")
        except InputError as error:
            problems.append(f"{file}: {text.in_words(error)}")


def importer(state: State) -> None:
    key = f"importer_{st.session_state.setdefault('imports', 0)}"

    def take() -> None:
        st.session_state["imports"] += 1
        _import(state, upload_memory.take_files(key))
        upload_memory.give_back()

    st.file_uploader(
        "Import a run", key=key, on_change=take, help="A .ocprun file exported from this page, here or elsewhere."
    )


def resume(state: State, entry: Entry) -> None:
    """One run, with the button that takes it to a finer precision."""
    run = shared.pool().store.load(entry.key)

    def draw(found: list[run_panel.Found]) -> None:
        for one in found:
            results = {entry.key: one.result}
            canvas.chart(charts.comparison(results, state["units"] == "reduced", uploads.series()), "runs", 420)

    if run:
        row, panel = controls.toolbar(), run_panel.RunPanel("runs", state, lambda: [run.simulation], seed=run.seed)
        panel.follow(draw)
        with row:
            panel.button("Go on")
            run_panel.keep_going(state, panel)


def card(state: State, entry: Entry) -> None:
    pool, visitor, key = shared.pool(), shared.visitor(), entry.key
    run = pool.store.load(key)
    if not run:
        return

    def delete() -> None:
        state.change(run=[other for other in state["run"] if other != key])
        try:
            kept = "It is no longer yours, but it stays, because others have asked for it too."
            st.toast("The run is deleted." if pool.delete(visitor, key) else kept)
        except InputError as error:
            messages().append(error.reason)

    with st.container(border=True):
        text.prose(name(entry))
        result = run.result(state["precision"])
        if run.earlier:
            text.notice("warning", *result.warnings)
        elif not run.rounds:
            text.note("Its first round has not ended, so it has no results yet.")
        elif entry.imported:
            text.note(
                "An imported run is shown as it came. "
                "To take it further, the host adds it with: ocp-explorer runs import"
            )
        with st.container(horizontal=True, vertical_alignment="center"):
            simulation = run.simulation
            if not entry.imported and isinstance(simulation, Lattice) and simulation.target == "curve":
                settings = {name: value for name, value in simulation.settings().items() if name != "target"}
                page_link("explore", "Open in Explore", **vars(simulation.system), **settings, seed=run.seed)
            elif not entry.imported and isinstance(simulation, Liquid) and simulation.target == "curve":
                page_link("liquids", "Open in Liquids", **page_settings(simulation), seed=run.seed)
            st.download_button(
                "Export run", lambda: pool.store.export_run(key) or b"", f"{key}.ocprun", "application/zip",
                f"export_{key}",
                "The whole run with its walkers, to import elsewhere.", on_click="ignore", disabled=not run.rounds,
            )  # fmt: skip
            st.download_button(
                "Result as JSON", lambda: json.dumps(result.to_dict(), indent=1), f"{key}.json", "application/json",
                f"json_{key}", "As the command line prints it, with the raw charge states.", on_click="ignore",
            )  # fmt: skip
            if visitor in entry.owners:
                with st.popover("Delete"):
                    text.note(name(entry))
                    st.button("Delete it for good", f"delete_{key}", type="primary", on_click=delete)
            else:
                text.note("Only those who started a run can delete it.")


def listing(state: State, entries: Sequence[Entry]) -> None:
    visitor = shared.visitor()
    going = shared.pool().going(visitor)
    rows = [
        {
            "Run": charts.describe(entry.summary, entry.key),
            "C(0) / Helmholtz": zero and f"{zero['capacitance_over_helmholtz']:.3f} ± {zero['error']:.3f}",
            "Error": (error := entry.summary["relative_error"]) and f"{error:.1%}",
            "CPU (s)": round(entry.summary["sampling_cpu_seconds"], 1),
            "Whose": "imported"
            if entry.imported
            else "yours, running"
            if entry.key in going
            else "yours"
            if visitor in entry.owners
            else "another's",
            "Saved (UTC)": pd.Timestamp(int(entry.saved), unit="s").strftime("%Y-%m-%d %H:%M"),
            "Version": spreadsheet_text(entry.summary["version"]),
        }
        for entry in entries
        for zero in [entry.summary["zero_voltage"]]
    ]
    text.heading(f"All runs ({len(rows)})")
    text.note("Click one to open it. Error is that of the whole curve, or of whatever else the run aims at.")
    key = f"listing_{'_'.join(state['run'])}"  # a new one has nothing selected

    def open_run() -> None:
        for row, _ in st.session_state[key].selection.cells:
            if row in range(len(entries)):
                state.change(run=[entries[row].key])

    options: dict[str, Any] = {"key": key, "on_select": open_run, "selection_mode": "single-cell"}
    st.dataframe(pd.DataFrame(rows), hide_index=True, placeholder="", **options)

"""The parts of the Runs page."""

import json
import re
from collections.abc import Container, Sequence
from contextlib import suppress
from typing import Any

import pandas as pd
import streamlit as st

from ocpcore import InputError, Lattice, Liquid
from ocpcore import parameters as p
from ocpcore.errors import quoted
from ocpcore.measurements.export import spreadsheet_text
from ocpcore.runs.run import Run
from ocpcore.runs.storage.store import Entry
from ocpcore.simulation.lattice import AUTO
from ocpdash import shared
from ocpdash.charts.simulation import runs as charts
from ocpdash.ui.base import canvas, controls, text, upload_memory
from ocpdash.ui.base.state import State, messages, page_link
from ocpdash.ui.data import uploads
from ocpdash.ui.runs import run_panel
from ocpdash.ui.runs.liquid_controls import page_settings
from ocpdash.ui.runs.run_status import BUSY_POLL_SECONDS


def parse_key(value: Any) -> str:
    if not re.fullmatch(r"[0-9a-f]{16}", str(value)):
        raise InputError(f"{quoted(value)} is not the key of a run, which is 16 hexadecimal digits.")
    return str(value)


def name(entry: Entry) -> str:
    return charts.describe(entry.summary, entry.key) + ", imported" * entry.imported


def listed(state: State) -> dict[str, Entry]:
    """Another visitor's imported file shows only to someone who was given its link."""
    entries, visitor = shared.pool().entries(), shared.visitor()
    return {e.key: e for e in entries if not e.imported or visitor in e.owners or e.key in state["run"]}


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


def compare(state: State, keys: Sequence[str], going: set[str]) -> None:
    def draw() -> None:
        runs = {key: shared.pool().store.load(key) for key in keys}
        if results := {key: run.result(state["precision"]) for key, run in runs.items() if run and run.rounds}:
            canvas.chart(charts.comparison(results, state["units"] == "reduced", uploads.series()), "runs", 420)

    run_panel.polled(BUSY_POLL_SECONDS if going.intersection(keys) else None, draw)


def _own_precision(run: Run) -> dict[str, float]:
    """The aim of a run that is going, or else the finest round precision that it has reached, if any."""
    status = shared.pool().watch(shared.visitor(), run.simulation, run.seed, p.PRECISION.high)
    if status.going:
        return {"precision": status.precision}
    if not status.result.converged:
        return {}
    error = status.result.relative_error or 0
    return {"precision": min(stop for stop in (*p.PRECISION.stops, p.PRECISION.high) if stop >= error)}


def _link(state: State, run: Run) -> None:
    """To the page that has this run's sliders, if any has."""
    simulation = run.simulation
    if not (isinstance(simulation, Lattice | Liquid) and simulation.target == "curve"):
        return
    common = {"seed": run.seed, "units": state["units"], **_own_precision(run)}
    if isinstance(simulation, Liquid):
        page_link("liquids", "Open in Liquids", **page_settings(simulation), **common)
        return
    settings = {name: value for name, value in simulation.settings().items() if name != "target"}
    with suppress(InputError):  # a run holds the cell that `auto` chose, which would not follow the sliders
        if Lattice(simulation.system, AUTO).shape == simulation.shape:
            settings["cell"] = AUTO
    page_link("explore", "Open in Explore", **vars(simulation.system), **settings, **common)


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

    def as_json() -> str:
        """Like the export, of the run as it is at the click."""
        return json.dumps((pool.store.load(key) or run).result(state["precision"]).to_dict(), indent=1)

    with st.container(border=True):
        text.prose(name(entry))
        if isinstance(run.simulation, Lattice | Liquid):
            text.note(
                f"It is drawn for {p.AREA_RATIO.stated(run.simulation.system.area_ratio)}, "
                "the area ratio at which it was first saved. The same run serves every other ratio."
            )
        if run.earlier:
            text.notice("warning", *run.result(state["precision"]).warnings)
        elif not run.rounds:
            text.note("Its first round has not ended, so it has no results yet.")
        elif entry.imported:
            text.note(
                "An imported run is shown as it came. "
                "To take it further, the host adds it with: ocp-explorer runs import"
            )
        with st.container(horizontal=True, vertical_alignment="center"):
            if not entry.imported:
                _link(state, run)
            st.download_button(
                "Export run", lambda: pool.store.export_run(key) or b"", f"{key}.ocprun", "application/zip",
                f"export_{key}",
                "The whole run with its walkers, to import elsewhere.", on_click="ignore", disabled=not run.rounds,
            )  # fmt: skip
            st.download_button(
                "Result as JSON", as_json, f"{key}.json", "application/json",
                f"json_{key}", "As the command line prints it, with the raw charge states.", on_click="ignore",
                disabled=bool(state.refusals),  # it is judged by the page's precision
            )  # fmt: skip
            if visitor in entry.owners:
                with st.popover("Delete"):
                    text.note(name(entry))
                    st.button("Delete it for good", f"delete_{key}", type="primary", on_click=delete)
            else:
                text.note("Only those who started a run can delete it.")


def _begun(entries: dict[str, Entry]) -> dict[str, bool]:
    return {key: bool(entry.summary["sampling_cpu_seconds"]) for key, entry in entries.items()}


def listing(state: State, entries: dict[str, Entry], going: set[str]) -> None:
    """While any of the visitor's runs are `going` it follows them, and redraws the page as one begins or ends."""

    def draw() -> None:
        now = listed(state) if going else entries
        if going != shared.pool().going(shared.visitor()) or _begun(now) != _begun(entries):
            st.rerun()
        if now:
            _table(state, list(now.values()), going)
        else:
            text.notice("info", "There are no runs yet. Press Run Monte Carlo on Explore, or import one.")

    run_panel.polled(BUSY_POLL_SECONDS if going else None, draw)


def _table(state: State, entries: Sequence[Entry], going: Container[str]) -> None:
    visitor = shared.visitor()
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
        st.rerun()  # the whole page, even from within a fragment

    options: dict[str, Any] = {"key": key, "on_select": open_run, "selection_mode": "single-cell"}
    st.dataframe(pd.DataFrame(rows), hide_index=True, placeholder="", **options)

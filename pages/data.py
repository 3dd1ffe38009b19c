"""Your data: read a measurement, lay it over the theory, fit it, and keep the result."""

import streamlit as st

from ocpcore.measurements.fitting import report
from ocpcore.measurements.saved_work.work import KeptFit
from ocpdash.charts.measurements import fits
from ocpdash.ui.base import canvas, controls, text
from ocpdash.ui.base.state import State
from ocpdash.ui.data import fit_controls, fit_job, fit_status, fitting, saved_work, uploads
from ocpdash.ui.data.column_table import column_table
from ocpdash.ui.data.spectrum_view import spectrum_view
from ocpdash.ui.data.workspace import workspace
from ocpdash.views.data import VIEW, best_model
from ocpdash.views.view import Given

state = State(
    "lattice", *fit_controls.FIELDS, presets=controls.SYSTEM_PRESETS, remembered=saved_work.settings_to_restore()
)
saved_work.keep_settings(state)
best = best_model(state.system)
model = best if state["model"] == "auto" else state["model"]
with st.sidebar:
    text.note("These set what is not fitted. A series that has its own temperature is fitted at that.")
    controls.system(state)
    controls.material(state)

text.title(
    "Does the theory describe your sample?",
    "Load a C–V table, impedance spectra or a voltammogram. It then shows beside the theory on other pages too.",
)


def try_example() -> None:
    uploads.add(state, [fitting.synthetic_example()])
    state.change(electrodes="two", area_ratio=1)


def read_pasted() -> None:
    if (table := st.session_state["pasted"]).strip():
        uploads.add(state, [("Pasted table", table.encode())])


def files() -> None:
    answers = {"extract": "circuit"} if state["extract"] == "circuit" else {}
    uploads.uploader(state, answers)
    with st.expander("Or paste a table"), st.form("paste", border=False, clear_on_submit=True):
        st.text_area(
            "Table",
            key="pasted",
            placeholder="E (V)\tC (µF/cm²)\n-0.5\t12.7\n0.0\t14.6",
            help="Copy the cells, with their headings, from a spreadsheet.",
        )
        if st.form_submit_button("Read it", on_click=read_pasted) and not st.session_state["pasted"].strip():
            text.notice("info", "The box is empty. Paste a table into it first.")
    if not uploads.uploads():
        st.button(
            "Try a synthetic example",
            on_click=try_example,
            help="Points made from the calibrated curve with noise added. It is not a measurement.",
        )
    for upload in uploads.uploads():
        uploads.card(upload)
    saved_work.panel(state)


def request() -> KeptFit:
    """The controls of the fit, and what they ask for. Pressing Fit makes it."""
    chosen = fit_controls.choose_series(loaded, next(iter(fitting.kept_fits(loaded)), None))
    if loaded:
        fit_controls.electrodes(state, [loaded[key] for key in chosen])
    separate = state["separate"] if len(chosen) > 1 else ()
    wanted = KeptFit(tuple(chosen), state.system, model, state["free"], separate, state["range"])
    fit_controls.model_and_free(state, model, best, separate)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(chosen) > 1:
            controls.several(
                state, fit_controls.SEPARATE, fit_controls.TITLES, placeholder="Nothing: all is shared"
            )
        controls.box(state, fit_controls.RANGE)
        hint = None if chosen else "Load some data first."
        pressed = controls.action(state, "Fit", type="primary", disabled=not chosen, help=hint, width=110)
    with st.container():  # always there, so that the charts below stay mounted
        if pressed and (titles := [upload.title for upload in uploads.uploads() if upload.refused_answer]):
            text.notice("error", f"“Fit” did not go ahead. First correct or empty your answer about {titles[0]}.")
        elif pressed:
            saved_work.keep_settings(state, used=True)
            fit_job.start(wanted, loaded)
        fit_status.follow(wanted, loaded)
    return wanted


def charts(wanted: KeptFit, kept: KeptFit | None) -> None:
    """The sliders' own curve shows before a fit, and again once they are moved from where it left them."""
    fitted = fitting.on_show(kept, loaded) if kept else None
    moved = not kept or state.system not in (kept.system, kept.fits[kept.model].system)
    kinds = sorted({one.over_temperature for one in series}) or [False]
    with st.container():
        if fitted and fitted.fits[0].parameters:
            text.prose(f"Fitted {report.in_a_line(fitted.fits[0])}")
        if fitted and (count := len(fitted.fits[0].warnings)):
            advice = report.advice(fitted.fits[0], fitted.series)
            lead = f"The model misses the data. {advice} " if advice else ""
            text.notice("warning", f"{lead}Read the warning{'s' * (count > 1)} under the chart.")
    for kind in kinds:
        figure = fits.overlay(state.system, model if moved else None, series, fitted, kind)
        part, (low, high) = "fit_temperature" if kind else "fit", figure.x.span or (0, 0)
        given = Given(VIEW, state.values, held=(min(low, 0), max(high, 0)))
        canvas.chart(figure, part, 400, follows=canvas.follows(given, part))
    if kept and wanted.request != kept.request:
        with st.container(horizontal=True, vertical_alignment="center"):
            text.note("This fit was made with other settings than the present ones.")
            st.button(
                "Return to its settings", on_click=fit_controls.return_to, args=(state, kept), type="tertiary"
            )


left, right = st.columns([1, 2], gap="medium")
with left:
    files()
loaded = workspace().work.series()
series = list(loaded.values())
with right:
    with st.container():  # always there, so that the charts below stay mounted
        for upload in uploads.uploads():
            column_table(upload)
        spectrum_view(uploads.uploads())
        saved_work.offer_kept_settings(state)
    wanted = request()
    kept_fits = fitting.kept_fits(loaded)
    kept = next(iter(kept_fits), None)
    with st.container():
        fitting.hidden_fits(loaded)
    charts(wanted, kept)
    if kept:
        fitted = fitting.on_show(kept, loaded)
        fitting.history(kept_fits, loaded)
        fitting.report(fitted, kept.series)
        with st.container():  # its button comes and goes
            fitting.ranking(kept, loaded)
        for kind in sorted({one.over_temperature for one in fitted.series}):
            canvas.chart(
                fits.residuals(series, fitted, kind),
                "residuals" + "_temperature" * kind,
                250,
                ignores=list(state.values),
            )

"""Your data: read a measurement, lay it over the theory, and fit."""

from dataclasses import replace

import streamlit as st

from ocpcore import InputError
from ocpcore import parameters as p
from ocpcore.measurements.fitting import DEFAULT_FREE, FITTABLE
from ocpcore.theory import calibrated
from ocpcore.theory.models import MODEL, MODELS
from ocpdash.charts import fits
from ocpdash.ui import canvas, controls, fitting, text, uploads
from ocpdash.ui import fields as f
from ocpdash.ui.state import State, touch

FREE = f.Several(
    "free",
    "Free parameters",
    p.Choice("free", "", FITTABLE, ""),
    "The others keep the values of the sliders.",
    DEFAULT_FREE,
)

# Until a model is chosen, the page offers the best for the sliders.
CHOSEN = replace(MODEL, options=("auto", *MODEL.options))

state = State("lattice", *p.SYSTEM_PARAMETERS, CHOSEN, FREE, presets=controls.SYSTEM_PRESETS)
best = "calibrated" if calibrated.covers(state.system) else MODEL.default
model = best if state["model"] == "auto" else state["model"]
with st.sidebar:
    text.note("These set what is not fitted. The temperature never is, so give that of your measurement.")
    controls.system(state)
    controls.material(state)

text.title(
    "Does the theory describe your sample?",
    "Load a C–V table or an impedance export. It stays in this browser tab's session, and shows on every C–V "
    "chart.",
)
left, right = st.columns([2, 3], gap="medium")
with left:
    uploads.uploader()
    with st.expander("Or paste a table"), st.form("paste", border=False, clear_on_submit=True):
        st.text_area(
            "Table",
            key="pasted",
            placeholder="E (V)\tC (µF/cm²)\n-0.5\t12.7\n0.0\t14.6",
            help="Copy the cells, with their headings, from a spreadsheet.",
        )
        st.form_submit_button(
            "Read it", on_click=lambda: uploads.add([("Pasted table", st.session_state["pasted"].encode())])
        )
    if not uploads.uploads():
        st.button(
            "Try a synthetic example",
            on_click=lambda: uploads.add([fitting.synthetic_example()]),
            help="Points made from the calibrated curve with noise added. It is not a measurement.",
        )
    for upload in uploads.uploads():
        uploads.card(upload)

with right:
    loaded = {one.name: one for one in uploads.series()}
    names = list(loaded)
    if len(loaded) > 1:
        names = st.multiselect(
            "Series to fit", names, names, on_change=touch, help="The chosen series share one set of parameters."
        )
    chosen = [loaded[name] for name in names]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        offered = sorted(MODELS, key=lambda name: name != best)
        st.selectbox(
            options=offered,
            format_func=lambda name: MODELS[name].title,
            width=300,
            **controls.bound(state, CHOSEN, model),
        )
        controls.several(state, FREE, fitting.TITLES)
        pressed = st.button(
            "Fit",
            type="primary",
            disabled=not chosen,
            on_click=touch,
            help=None if chosen else "Load some data first.",
        )
    found = []
    with st.container():
        try:
            found = fitting.fits(chosen, state.system, model, state["free"], compute=pressed)
        except InputError as error:
            text.refusal(error)
        if found and found[0].warnings:
            text.notice("warning", f"This fit has {len(found[0].warnings)} warning(s); read them under the chart.")
    canvas.chart(fits.overlay(state.system, model, list(loaded.values()), found), "fit", 380)
    if found:
        fitting.report(found)
        canvas.chart(fits.residuals(chosen, found), "residuals", 250)

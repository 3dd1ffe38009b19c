"""The settings of a fit, and their controls."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from ocpcore import Series
from ocpcore import parameters as p
from ocpcore.measurements.fitting.request import DEFAULT_FREE, FITTABLE, OFFSET, parse_range
from ocpcore.measurements.keeping.work import KeptFit
from ocpcore.measurements.options import EXTRACT
from ocpcore.theory.models import MODEL, MODELS
from ocpdash.ui import controls, text
from ocpdash.ui import fields as f
from ocpdash.ui.state import State, touch

TITLES = {"density": "Na³", "gamma": "γ", "epsilon": "ε", "area_ratio": "S₂/S₁", OFFSET: "Offset"}
_PARAMETER = p.Choice("free", "", FITTABLE, "")


class _Range:
    name, label, unit, default = "range", "Voltage range", "V", ()
    help = "The lower and the upper voltage, as in -0.5,0.8. Leave it empty to fit all points."

    def parse(self, value: Any) -> tuple[float, ...]:
        return parse_range(value)


# Until a model is chosen, the page offers the best for the sliders.
CHOSEN = replace(MODEL, options=("auto", *MODEL.options))
FREE = f.Several("free", "Free parameters", _PARAMETER, "The others keep the values of the sliders.", DEFAULT_FREE)
SEPARATE = f.Several(
    "separate", "Each series has its own", _PARAMETER,
    "For several concentrations, choose Na³. These are free too; the other free parameters are shared.",
)  # fmt: skip
RANGE = _Range()
ELECTRODES = p.Choice(
    "electrodes", "The data are of", ("unknown", "one", "two"),
    "One electrode, measured against a reference, has S₂/S₁ = ∞. A cell has two interfaces in series.",
)  # fmt: skip
FIELDS = (*p.SYSTEM_PARAMETERS, CHOSEN, FREE, SEPARATE, RANGE, ELECTRODES, EXTRACT)
_ELECTRODES = {"one": "One electrode", "two": "A cell of two"}


def restore(state: State, settings: Mapping[str, Any]) -> None:
    """For callbacks: take on those of these settings that the page has."""
    names = {field.name for field in FIELDS}
    state.change(**{name: value for name, value in settings.items() if name in names})


def return_to(state: State, kept: KeptFit) -> None:
    """For callbacks: the settings and the choice of series that a fit was made with."""
    state.change(**vars(kept.system), model=kept.model, free=kept.free, separate=kept.separate, range=kept.range)
    st.session_state.pop("unchosen", None)


def choose_series(loaded: Mapping[str, Series], last: KeptFit | None) -> list[str]:
    """The keys of the series to fit: all that the visitor has not taken out."""
    unchosen = st.session_state.setdefault("unchosen", set(loaded) - set(last.series) if last else set())
    if len(loaded) < 2:
        return list(loaded)
    chosen = [key for key in loaded if key not in unchosen]
    if st.session_state.get("series_to_fit") != chosen:
        st.session_state["series_to_fit"] = chosen

    def take() -> None:
        touch()
        st.session_state["unchosen"] = set(loaded) - set(st.session_state["series_to_fit"])

    st.multiselect(
        "Series to fit", list(loaded), format_func=lambda key: loaded[key].name, key="series_to_fit",
        on_change=take, help="They are fitted together, each at its own temperature if it has one.",
    )  # fmt: skip
    return chosen


def electrodes(state: State, series: list[Series]) -> None:
    """Asks what was measured, which the numbers alone cannot tell."""
    ratio = state["area_ratio"]
    said = "one" if ratio == float("inf") else "two" if ratio != 1 or state["electrodes"] == "two" else None
    if st.session_state.get("electrodes_said", "") != said:
        st.session_state["electrodes_said"] = said
    if st.session_state.get("offset_free") != (OFFSET in state["free"]):
        st.session_state["offset_free"] = OFFSET in state["free"]

    def take() -> None:
        one = st.session_state["electrodes_said"] == "one"
        cell_ratio = 1 if ratio == float("inf") else ratio
        state.change(electrodes="one" if one else "two", area_ratio="inf" if one else cell_ratio)

    def take_offset() -> None:
        others = [name for name in state["free"] if name != OFFSET]
        state.change(free=others + [OFFSET] * st.session_state["offset_free"])

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.segmented_control(
            ELECTRODES.label, list(_ELECTRODES), format_func=_ELECTRODES.__getitem__, required=True,
            key="electrodes_said", help=ELECTRODES.help, on_change=take,
        )  # fmt: skip
        if said == "one" or any(one.against_reference for one in series):
            st.checkbox(
                "Against a reference: free the offset", key="offset_free", on_change=take_offset,
                help="Against a reference electrode, the voltage of zero charge is not 0 V. This fits it.",
            )  # fmt: skip
        if said is None:
            text.note("Which is it? Until you say, they are taken to be of two equal electrodes.")


def model_and_free(state: State, model: str, best: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            options=sorted(MODELS, key=lambda name: name != best), format_func=lambda name: MODELS[name].title,
            width=290, **controls.bound(state, CHOSEN, model),
        )  # fmt: skip
        controls.several(state, FREE, TITLES)

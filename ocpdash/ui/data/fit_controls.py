"""The settings of a fit, and their controls."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from ocpcore import Series
from ocpcore import parameters as p
from ocpcore.measurements.fitting.request import DEFAULT_FREE, FITTABLE, OFFSET, PARAMETERS, parse_range
from ocpcore.measurements.options import EXTRACT
from ocpcore.measurements.saved_work.work import KeptFit
from ocpcore.theory.models import MODELS
from ocpdash.ui.base import controls, text
from ocpdash.ui.base.state import State
from ocpdash.views import fields as f
from ocpdash.views.data import CHOSEN, VIEW

TITLES = {name: PARAMETERS[name].symbol for name in FITTABLE} | {OFFSET: "Offset"}
_FITTABLE = p.Choice("free", "", FITTABLE, "").parse


class _Range:
    name, label, unit, default = "range", "Voltage range", "V", ()
    help = "The lower and the upper voltage, as in -0.5 to 0.8. Leave it empty to fit all points."

    def parse(self, value: Any) -> tuple[float, ...]:
        return parse_range(value)


FREE = f.Several("free", "Free parameters", _FITTABLE, "The others keep the values of the sliders.", DEFAULT_FREE)
SEPARATE = f.Several(
    "separate", "Each series has its own", _FITTABLE,
    "For several concentrations, choose Na³. These are free too; the other free parameters are shared.",
)  # fmt: skip
RANGE = _Range()
ELECTRODES = p.Choice(
    "electrodes", "The data are of", ("unknown", "one", "two"),
    "One electrode, measured against a reference, has S₂/S₁ = ∞. A cell has two interfaces in series.",
)  # fmt: skip
FIELDS = (*VIEW.fields, FREE, SEPARATE, RANGE, ELECTRODES, EXTRACT)
_ELECTRODES = {"one": "One electrode", "two": "A cell of two"}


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
    # The options are part of the name, or the browser would hold on to series that have gone.
    box = controls.key_for(f"series_{hash(tuple(loaded))}", lambda held: set(held) == set(chosen))

    def take() -> None:
        st.session_state["unchosen"] = set(loaded) - set(st.session_state[box])

    st.multiselect(
        "Series to fit", list(loaded), chosen, lambda key: loaded[key].name, key=box, on_change=take,
        help="They are fitted together, each at its own temperature if it has one.",
    )  # fmt: skip
    return chosen


def electrodes(state: State, series: list[Series]) -> None:
    """Asks what was measured, which the numbers alone cannot tell."""
    ratio = state["area_ratio"]
    said = "one" if ratio == float("inf") else "two" if ratio != 1 or state["electrodes"] == "two" else None
    shifted = OFFSET in state["free"]
    choice = controls.key_for("electrodes", lambda held: held == said)
    tick = controls.key_for("offset_free", lambda held: held == shifted)

    def take() -> None:
        one = st.session_state[choice] == "one"
        cell_ratio = 1 if ratio == float("inf") else ratio
        state.change(electrodes="one" if one else "two", area_ratio="inf" if one else cell_ratio)

    def take_offset() -> None:
        others = [name for name in state["free"] if name != OFFSET]
        state.change(free=others + [OFFSET] * st.session_state[tick])

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.segmented_control(
            ELECTRODES.label, list(_ELECTRODES), format_func=_ELECTRODES.__getitem__, required=True,
            default=said, key=choice, help=ELECTRODES.help, on_change=take,
        )  # fmt: skip
        if said == "one" or any(one.against_reference for one in series):
            st.checkbox(
                "Against a reference: free the offset", shifted, key=tick, on_change=take_offset,
                help="Against a reference electrode, the voltage of zero charge is not 0 V. This fits it.",
            )  # fmt: skip
        if said is None:
            text.note("Which is it? Until you say, they are taken to be of two equal electrodes.")


def free_for(model: str, free: Sequence[str]) -> tuple[str, ...]:
    """A mean-field model has no γ, so ε takes its place, as it does in the ranking."""
    if "gamma" not in MODELS[model].lacks:
        return tuple(free)
    return tuple(dict.fromkeys("epsilon" if name == "gamma" else name for name in free))


def lacking(model: str, free: Sequence[str]) -> str:
    """Says which of the free parameters the model does not contain, if any."""
    names = [PARAMETERS[name].symbol for name in dict.fromkeys(free) if name in MODELS[model].lacks]
    if not names:
        return ""
    instead = " Free ε instead." * ("epsilon" not in free)
    return (
        f"This model has no {' or '.join(names)}, so it and its rivals are fitted with fewer parameters.{instead}"
    )


def model_and_free(state: State, model: str, best: str, separate: Sequence[str] = ()) -> None:
    def take(chosen: str) -> None:
        # γ comes back with a model that has it, unless the visitor has chosen otherwise since.
        own, given = st.session_state.get("free_swap", ((), None))
        own = own if given == tuple(state["free"]) else state["free"]
        st.session_state["free_swap"] = own, (free := free_for(chosen, own))
        state.change(model=chosen, free=free)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        offered = replace(CHOSEN, options=tuple(sorted(MODELS, key=lambda name: name != best)))
        controls.select(state, offered, lambda name: MODELS[name].title, model, take, width=290)
        controls.several(state, FREE, TITLES)
    with st.container():  # always there, so that the controls below keep their place
        text.notice("info", lacking(model, [*state["free"], *separate]))

"""The settings of a liquid, as a page holds them."""

import math
from dataclasses import replace
from typing import Any

import streamlit as st

from ocpcore import LIQUID_PRESETS, Liquid
from ocpcore import parameters as p
from ocpcore.simulation.liquid import parameters as q
from ocpdash.ui import controls
from ocpdash.ui.slider import slider
from ocpdash.ui.state import State
from ocpdash.views import fields as f
from ocpdash.views import liquids
from ocpdash.views.liquids import AMOUNT

_CHARGE = p.Number(
    "profile",
    "Density at this many excess cations",
    0,
    -1e9,
    1e9,
    "Which charge state the density chart shows.",
    whole=True,
)
EXCESS = f.Several(
    "excess",
    "Charge states",
    _CHARGE,
    "Cations beyond neutrality, with commas. Leave it empty and the program chooses.",
    most=q.MOST_STATES,
)


def page_settings(liquid: Liquid) -> dict[str, Any]:
    """The inverse of `liquid`."""
    amount = "packing" if liquid.molarity is None else "molarity"
    return {
        **{item.name: getattr(liquid.system, item.name) for item in liquids.SYSTEM},
        **{item.name: getattr(liquid, item.name) for item in liquids.SETTINGS},
        "amount": amount,
        amount: getattr(liquid, amount),
        "excess": liquid.excess or (),
    }


# A preset names a system. It leaves alone how the visitor has chosen to simulate it.
_PRESETS = {
    name: {
        key: value
        for key, value in page_settings(preset.liquid).items()
        if key not in ("sums", "charging", "probe")
    }
    for name, preset in LIQUID_PRESETS.items()
}


def open_state() -> State:
    fields = (*liquids.VIEW.fields, EXCESS, _CHARGE, *controls.RUN_FIELDS)
    return State("liquid", *fields, presets=_PRESETS, defaults={"precision": 0.05})


def liquid(state: State, **changes: Any) -> Liquid:
    return liquids.liquid(state.values, **({"excess": state["excess"] or None} | changes))


def sliders(state: State) -> None:
    controls.preset(state, LIQUID_PRESETS, _PRESETS)
    slider(state, q.SIZE_RATIO)
    controls.segments(state, AMOUNT)
    slider(state, q.PACKING if state["amount"] == "packing" else q.MOLARITY)
    slider(
        state, replace(p.TEMPERATURE, stops=p.ladder(100, 1e5), help="Warmer liquids mix faster, and store less.")
    )
    titles = {1.0: "Two, equal", math.inf: "One"}
    controls.segments(
        state, replace(p.AREA_RATIO, label="Interfaces", help="One run serves both."),
        lambda ratio: titles.get(ratio, f"S₂/S₁ = {ratio:g}"),
        options=list(dict.fromkeys([*titles, state["area_ratio"]])),
    )  # fmt: skip


def profile_slider(state: State, shown: Liquid) -> None:
    if len(shown.states) > 1:
        nearest = min(shown.states, key=lambda excess: abs(excess - state["profile"]))
        with st.container(width=420):
            slider(state, replace(_CHARGE, stops=tuple(shown.states)), theory=False, shown=nearest)

"""The settings of a liquid, as a page holds them."""

import math
from dataclasses import replace
from typing import Any

import streamlit as st

from ocpcore import LIQUID_PRESETS, Liquid
from ocpcore import parameters as p
from ocpcore.simulation.liquid import parameters as q
from ocpdash.ui import controls
from ocpdash.ui import fields as f
from ocpdash.ui.state import State

AMOUNT = p.Choice(
    "amount", "Amount of ions", ("packing", "molarity"), "A liquid is given by its packing, a salt by its molarity."
)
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
_SYSTEM = (p.TEMPERATURE, p.AREA_RATIO, p.EPSILON, p.DIAMETER, p.VALENCE)
_SETTINGS = (q.SIZE_RATIO, q.SIDE, p.SUMS, q.CHARGING, q.PROBE)


def page_settings(liquid: Liquid) -> dict[str, Any]:
    """The inverse of `liquid`."""
    amount = "packing" if liquid.molarity is None else "molarity"
    return {
        **{item.name: getattr(liquid.system, item.name) for item in _SYSTEM},
        **{item.name: getattr(liquid, item.name) for item in _SETTINGS},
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
    fields = (*_SYSTEM, *_SETTINGS, AMOUNT, q.PACKING, q.MOLARITY, EXCESS, _CHARGE, f.UNITS, *controls.RUN_FIELDS)
    return State("liquid", *fields, presets=_PRESETS, defaults={"precision": 0.05})


def liquid(state: State, **changes: Any) -> Liquid:
    settings = {item.name: state[item.name] for item in _SETTINGS}
    settings |= {"system": state.system, state["amount"]: state[state["amount"]], "excess": state["excess"] or None}
    return Liquid(**(settings | changes))


def sliders(state: State) -> None:
    controls.preset(state, LIQUID_PRESETS, _PRESETS)
    controls.slider(state, q.SIZE_RATIO)
    controls.segments(state, AMOUNT)
    controls.slider(state, q.PACKING if state["amount"] == "packing" else q.MOLARITY)
    controls.slider(
        state, replace(p.TEMPERATURE, stops=p.ladder(100, 1e5), help="Warmer liquids mix faster, and store less.")
    )
    titles = {1.0: "Two, equal", math.inf: "One"}
    st.segmented_control(
        options=list(dict.fromkeys([*titles, state["area_ratio"]])), required=True,
        format_func=lambda ratio: titles.get(ratio, f"S₂/S₁ = {ratio:g}"),
        **controls.bound(state, replace(p.AREA_RATIO, label="Interfaces", help="One run serves both.")),
    )  # fmt: skip


def profile_slider(state: State, shown: Liquid) -> None:
    if len(shown.states) > 1:
        nearest = min(shown.states, key=lambda excess: abs(excess - state["profile"]))
        st.select_slider(options=shown.states, width=420, **controls.bound(state, _CHARGE, nearest))

"""The settings of a liquid, as a page holds them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from ocpcore import LIQUID_PRESETS, Liquid
from ocpcore import parameters as p
from ocpcore.simulation.liquid import parameters as q
from ocpdash.charts.simulation.scrubbed import Stops
from ocpdash.ui.base import controls
from ocpdash.ui.base.slider import slider
from ocpdash.ui.base.state import State
from ocpdash.views import fields as f
from ocpdash.views import liquids
from ocpdash.views.liquids import AMOUNT

_CHARGE = replace(q.EXCESS, name="profile", help="Which charge state the pictures and the density chart show.")
EXCESS = f.Several(
    "excess",
    "Charge states",
    _CHARGE.parse,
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
_CHOICES = {item.name for item in liquids.SETTINGS if isinstance(item, p.Choice)}
_PRESETS = {
    name: {key: value for key, value in page_settings(preset.liquid).items() if key not in _CHOICES}
    for name, preset in LIQUID_PRESETS.items()
}


def open_state() -> State:
    fields = (*liquids.VIEW.fields, EXCESS, _CHARGE, *controls.RUN_FIELDS)
    state = State("liquid", *fields, presets=_PRESETS, defaults={"precision": 0.05})
    _leave_charge_behind(state)
    return state


def _leave_charge_behind(state: State) -> None:
    """The scrubbed charge means another voltage in another liquid. Only a link brings one along."""
    sampled = [item for item in liquids.VIEW.fields if getattr(item, "affects_sampling", item != f.UNITS)]
    now = st.session_state["visit"], [state[item.name] for item in sampled]
    before, st.session_state["liquid"] = st.session_state.get("liquid", now), now
    if state["profile"] and before[0] == now[0] and before != now:
        state.change(profile=0)
        st.rerun()  # for the address bar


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
        lambda ratio: titles.get(ratio, p.AREA_RATIO.stated(ratio)),
        options=list(dict.fromkeys([*titles, state["area_ratio"]])),
    )  # fmt: skip
    for number in state.placed("sliders"):
        if number not in (q.SIZE_RATIO, p.TEMPERATURE, p.AREA_RATIO):
            slider(state, number)


def scrubber(state: State, states: Sequence[int], volts: Mapping[int, float]) -> Stops:
    """A slider over the charge states, in volts if each has a voltage. A link holds the state, as `profile`."""
    at: dict[int, float] = {excess: excess for excess in states}
    number = typed = _CHARGE
    if len(volts) == len(states):
        at, typed = {excess: float(f"{volts[excess]:.3g}") for excess in states}, f.VOLTAGE
        number = replace(_CHARGE, label=typed.label, unit=typed.unit)
    stops = Stops(_CHARGE.name, at, at[min(states, key=lambda excess: abs(excess - state["profile"]))])
    if len(states) > 1:
        number = replace(number, stops=tuple(sorted(at.values())))
        slider(state, number, shown=stops.value, read=lambda words: stops.nearest(typed.parse(words)))
    return stops

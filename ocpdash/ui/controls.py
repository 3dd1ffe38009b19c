"""Widgets, each bound to one field of a page's state."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from ocpcore import PRESETS, InputError, Lattice
from ocpcore import parameters as p
from ocpcore.simulation.lattice import AUTO, CELL, METHOD, sizing
from ocpcore.theory.models import MODELS
from ocpdash import shared
from ocpdash.ui import fields, text
from ocpdash.ui.fields import written
from ocpdash.ui.state import State, touch

RUN_FIELDS = (p.PRECISION, p.SEED, fields.KEEP_GOING)
# Finer than the command line's default, which the paper's cell reaches before one can watch it sharpen.
_PRECISION = replace(p.PRECISION, default=0.005)
LATTICE_FIELDS = (replace(CELL, default=AUTO), p.SUMS, METHOD, _PRECISION, p.SEED, fields.KEEP_GOING)
SYSTEM_PRESETS = {name: vars(preset.system) for name, preset in PRESETS.items()}


def _key(name: str) -> str:
    """New on each change of page: there the browser makes new widgets, which must be told their values."""
    return f"{name}_{st.session_state.get('visit')}"


def bound(state: State, field: Any, shown: Any = None, then: Callable[[], None] | None = None) -> dict[str, Any]:
    """The arguments that tie a widget to a field. `then` is called after a change."""
    key, value = _key(field.name), state[field.name] if shown is None else shown
    if st.session_state.get(key) != value:  # setting it needlessly would snatch a slider from the hand
        st.session_state[key] = value
    unit = getattr(field, "unit", "")

    def take() -> None:
        state.change(**{field.name: st.session_state[key]})
        if then:
            then()

    return {
        "label": f"{field.label} ({unit})" if unit else field.label,
        "key": key,
        "help": field.help,
        "on_change": take,
    }


def figure(value: float) -> str:
    return "∞" if math.isinf(value) else f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"


def slider(state: State, number: p.Number, then: Callable[[], None] | None = None) -> None:
    """A value from a link or a fit that lies between the stops becomes a stop itself."""
    stops = {figure(value): value for value in (*number.stops, state[number.name])}
    st.select_slider(options=sorted(stops.values()), format_func=figure, **bound(state, number, then=then))


def box(state: State, field: Any) -> None:
    """Typed input, checked by the field itself."""
    st.text_input(**bound(state, field, written(state[field.name])))


def select(state: State, choice: p.Choice, titles: Callable[[str], str] = str, **options: Any) -> None:
    st.selectbox(options=choice.options, format_func=titles, **bound(state, choice), **options)


def segments(state: State, choice: p.Choice, titles: Callable[[str], str] = str.capitalize, **options: Any) -> None:
    st.segmented_control(
        options=choice.options, format_func=titles, required=True, **bound(state, choice), **options
    )


def toggle(state: State, switch: fields.Switch) -> None:
    st.toggle(**bound(state, switch))


def several(state: State, field: fields.Several, titles: Mapping[str, str], **options: Any) -> None:
    shown = [item for item in state[field.name] if item in titles]
    arguments = bound(state, field, shown)
    st.multiselect(options=list(titles), format_func=titles.__getitem__, select_all=False, **arguments, **options)


def models(state: State) -> None:
    several(state, fields.MODELS_SHOWN, {name: model.title for name, model in MODELS.items()})


def drawer(label: str) -> Any:
    """An expander whose contents need only be made while it is `.open`: fewer widgets, faster repaints."""
    return st.expander(label, key=f"drawer_{label}", on_change=touch)


def preset(state: State, presets: Mapping[str, Any], values: Mapping[str, Mapping[str, Any]]) -> None:
    """`presets` have a title and a source; `values` are the settings that each stands for."""
    current = next((name for name in values if all(state[k] == v for k, v in values[name].items())), None)
    key = _key("preset")
    if st.session_state.get(key, "") != current:
        st.session_state[key] = current

    def take() -> None:
        state.change(**values.get(st.session_state[key], {}))
        st.rerun()  # the whole page, even from within a fragment

    st.selectbox(
        "Preset", list(presets), None, lambda name: presets[name].title, key=key, placeholder="Your own settings",
        help="Systems from the paper. Move any slider to leave one.",
        on_change=take,
    )  # fmt: skip
    if current:
        text.note(presets[current].source)


def system(state: State, fragment: str = "") -> None:
    """The preset and the four sliders. If a `fragment` holds all that depends on them, they rerun it alone."""

    def repaint(number: p.Number) -> None:
        # Only a rerun of the whole page ends the polling of a run that the slider leaves behind.
        if fragment and (number is p.AREA_RATIO or not shared.pool().going(shared.visitor())):
            st.rerun([fragment, "preset"])

    st.fragment(preset, key="preset")(state, PRESETS, SYSTEM_PRESETS)
    for number in (p.DENSITY, p.GAMMA, p.TEMPERATURE, p.AREA_RATIO):
        slider(state, number, partial(repaint, number))


def material(state: State, *switches: fields.Switch) -> None:
    with (panel := drawer("Material: ε, a, Z")):
        if panel.open:
            for number in (p.EPSILON, p.DIAMETER, p.VALENCE):
                box(state, number)
            for switch in switches:
                toggle(state, switch)


def simulation(state: State, *settings: Any) -> None:
    with (panel := drawer("Simulation")):
        if panel.open:
            for field in (*settings, p.SEED):
                if isinstance(field, p.Choice):
                    select(state, field)
                else:
                    box(state, field)
            slider(state, p.PRECISION)
            toggle(state, fields.KEEP_GOING)


def lattice(state: State, **changes: Any) -> Lattice:
    """The simulation that a page's settings describe."""
    settings = {"system": state.system, "cell": state["cell"], "sums": state["sums"], "method": state["method"]}
    return Lattice(**(settings | changes))


def remedy(state: State, cell_field: bool = True) -> None:
    """Where the lattice cannot be simulated well, a button that leads to the nearest setting at which it can."""
    system, other = state.system, sizing.nearest_workable(state.system)
    own_cell = cell_field and state["cell"] != AUTO
    try:
        simulation = lattice(state) if cell_field else Lattice(system, AUTO)
        hindered = bool(simulation.hindrance())
        unsuited = own_cell and bool(set(simulation.cautions()) - set(Lattice(system, AUTO).cautions()))
    except InputError:
        hindered, unsuited = True, own_cell
    if other and other != system and hindered:
        label, changes = (
            f"Go to {sizing.changes(system, other)}",
            vars(other) | ({"cell": AUTO} if own_cell else {}),
        )
    elif other == system and unsuited:
        label, changes = "Use a cell that suits", {"cell": AUTO}
    else:
        return

    def go() -> None:
        state.change(**changes)
        st.rerun()  # the whole page, even from within a fragment

    st.button(label, icon=":material/near_me:", on_click=go)

"""Widgets, each bound to one field of a page's state."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from ocpcore import PRESETS, InputError, Lattice
from ocpcore import parameters as p
from ocpcore.simulation.lattice import AUTO, CELL, METHOD
from ocpcore.simulation.lattice.model import sizing
from ocpcore.theory.models import MODELS
from ocpdash.ui.base import text
from ocpdash.ui.base.slider import slider
from ocpdash.ui.base.state import Refusal, State
from ocpdash.views import fields
from ocpdash.views.fields import written

RUN_FIELDS = (p.PRECISION, p.SEED, fields.KEEP_GOING)
# Finer than the command line's default, which the paper's cell reaches before one can watch it sharpen.
_PRECISION = replace(p.PRECISION, default=0.005)
LATTICE_FIELDS = (replace(CELL, default=AUTO), p.SUMS, METHOD, _PRECISION, p.SEED, fields.KEEP_GOING)
SYSTEM_PRESETS = {name: vars(preset.system) for name, preset in PRESETS.items()}


def key_for(name: str, agrees: Callable[[Any], bool]) -> str:
    """A widget that no longer agrees with its setting is replaced by a new one, which starts at the setting.

    Telling the old one its new value is not safe: the browser misses that message if it has yet to draw it.
    """
    editions = st.session_state.setdefault("editions", {})
    stem = f"{name}_{st.session_state['visit']}"
    if (key := f"{stem}_{editions.get(name, 0)}") in st.session_state and not agrees(st.session_state[key]):
        editions[name] = editions.get(name, 0) + 1
    return f"{stem}_{editions.get(name, 0)}"


def _tied(state: State, field: Any, shown: Any, take: Callable[[Any], None] | None = None) -> dict[str, Any]:
    """The arguments that tie a widget to a field. `take` replaces the plain change of that field."""

    def agrees(held: Any) -> bool:
        with suppress(InputError):
            return bool(held == shown or state.parse(field.name, held) == state[field.name])
        return False

    def changed() -> None:
        value = st.session_state[key]
        take(value) if take else state.change(**{field.name: value})

    key, unit = key_for(field.name, agrees), getattr(field, "unit", "")
    label = f"{field.label} ({unit})" if unit else field.label
    return {"label": label, "key": key, "help": field.help, "on_change": changed}


def box(state: State, field: Any, take: Callable[[Any], None] | None = None) -> None:
    """Typed input, checked by the field itself. `take` replaces the plain change, and gets the checked value."""

    def check(typed: str) -> None:
        value = state.parse(field.name, typed)
        take(value) if take else state.change(**{field.name: value})

    def catch_up() -> None:
        if st.session_state.get(tied["key"], held) != held:
            tied["on_change"]()

    refusal = state.refusals.get(field.name)
    shown = refusal.typed if refusal else written(state[field.name], 6)
    tied = _tied(state, field, shown, lambda typed: state.take_typed(field, typed, check))
    with st.container(gap="xsmall"):
        held = st.text_input(value=shown, **tied)
        text.notice("error", refusal.reason if refusal else "")
    state.on_action(field.name, catch_up)


def action(state: State, label: str, on_click: Callable[[], object] | None = None, **options: Any) -> bool:
    """A button that acts on the page's settings, and so does nothing while an entry is refused.

    `on_click` may hold what was drawn. So if an entry comes with the click, it is the next drawing's that acts.
    """
    drawn = state.values

    def clicked() -> None:
        st.session_state["put_off"] = state.allows(label) and state.values != drawn
        if on_click and not (state.refusals or st.session_state["put_off"]):
            on_click()

    pressed = st.button(label, on_click=clicked, **options) and not (state.refusals or options.get("disabled"))
    if pressed and on_click and st.session_state.pop("put_off", False):
        on_click()
        st.rerun()
    return pressed


def select(
    state: State, choice: p.Choice, titles: Callable[[str], str] = str, shown: str | None = None,
    take: Callable[[str], None] | None = None, **options: Any,
) -> None:  # fmt: skip
    """`shown` is the option that stands for a value which is not among them."""
    shown = shown or state[choice.name]
    arguments = _tied(state, choice, shown, take) | options
    st.selectbox(options=choice.options, index=choice.options.index(shown), format_func=titles, **arguments)


def segments(
    state: State, field: Any, titles: Callable[[Any], str] = str.capitalize, widget: Any = None,
    take: Callable[[Any], None] | None = None, **options: Any,
) -> None:  # fmt: skip
    shown = state[field.name]
    arguments = {"options": getattr(field, "options", ()), **_tied(state, field, shown, take), **options}
    (widget or st.segmented_control)(default=shown, format_func=titles, required=True, **arguments)


def toggle(state: State, switch: fields.Switch) -> None:
    st.toggle(value=state[switch.name], **_tied(state, switch, state[switch.name]))


def several(state: State, field: fields.Several, titles: Mapping[str, str], **options: Any) -> None:
    shown = [item for item in state[field.name] if item in titles]
    arguments = _tied(state, field, shown) | options
    st.multiselect(
        options=list(titles), default=shown, format_func=titles.__getitem__, select_all=False, **arguments
    )


def models(state: State) -> None:
    several(state, fields.MODELS_SHOWN, {name: model.title for name, model in MODELS.items()})


def toolbar(key: str | None = None) -> Any:
    return st.container(horizontal=True, vertical_alignment="center", gap="small", key=key)


def drawer(label: str, refusals: Iterable[Refusal] = ()) -> Any:
    """An expander whose contents need only be made while it is `.open`: fewer widgets, faster repaints.

    While it is closed, the `refusals` of its boxes stand under it.
    """
    panel = st.expander(label, key=f"drawer_{label}", on_change="rerun")
    if not panel.open:
        text.notice("error", *(f"{refusal.label}: {refusal.reason}" for refusal in refusals))
    return panel


def preset(state: State, presets: Mapping[str, Any], values: Mapping[str, Mapping[str, Any]]) -> None:
    """`presets` have a title and a source; `values` are the settings that each stands for."""
    current = next((name for name in values if all(state[k] == v for k, v in values[name].items())), None)
    key, names = key_for("preset", lambda held: held == current), list(presets)
    st.selectbox(
        "Preset", names, names.index(current) if current else None, lambda name: presets[name].title, key=key,
        placeholder="Your own settings", help="Systems from the paper. Move any slider to leave one.",
        on_change=lambda: state.change(**values.get(st.session_state[key], {})),
    )  # fmt: skip
    if current:
        text.note(presets[current].source)


def system(state: State) -> None:
    preset(state, PRESETS, SYSTEM_PRESETS)
    for number in state.placed("sliders"):
        slider(state, number)


def material(state: State, *switches: fields.Switch) -> None:
    numbers = state.placed("material")
    with (panel := drawer("Material: " + ", ".join(number.symbol for number in numbers), state.refused(*numbers))):
        if panel.open:
            for number in numbers:
                box(state, number)
            for switch in switches:
                toggle(state, switch)


def simulation(state: State, *further: Any) -> Any:
    """Returns the drawer, for the switch that needs the page's runs."""
    settings = (*state.placed("simulation"), *further, p.SEED)
    with (panel := drawer("Simulation", state.refused(*settings, p.PRECISION))):
        if panel.open:
            for field in settings:
                if isinstance(field, p.Choice):
                    select(state, field)
                else:
                    box(state, field)
            slider(state, p.PRECISION, theory=False)
    return panel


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

    st.button(label, icon=":material/near_me:", on_click=state.change, kwargs=changes)

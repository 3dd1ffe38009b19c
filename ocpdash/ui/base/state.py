"""A page's settings. The session owns them, and the widgets and the address bar follow.

A link is read only on arrival: a new session, another page, or Back or Forward. The address holds every setting,
defaults too, so a link outlives a change of defaults.

What is typed and refused stays in its box, and holds up the page's actions until it is corrected or discarded.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import urlencode

import streamlit as st

from ocpcore import InputError, Series, System
from ocpcore.errors import quoted
from ocpcore.parameters import DENSITY, DIAMETER, Place, parse_density
from ocpcore.system import system_of
from ocpdash import layout, streamlit_internals
from ocpdash.ui.base import components, text
from ocpdash.views.fields import PINS, Field, written
from ocpdash.views.view import Given, View


class Refusal(NamedTuple):
    label: str
    typed: str
    reason: str


def enter(page: str) -> bool:
    """For the router, before each run of a page. Returns whether the visitor has come from another."""
    session = st.session_state
    new = session.get("page") != page
    if new or streamlit_internals.came_by_history():
        session["link"], session["refusals"], session["typed_controls"] = st.query_params.to_dict(), {}, {}
    if new:
        session["page"], session["visit"] = page, session.get("visit", 0) + 1
    return new


def carried(scope: str) -> dict[str, Any]:
    """The settings that the pages of a scope have in this session."""
    values: dict[str, Any] = st.session_state.setdefault(f"scope:{scope}", {})
    return values


class State:
    """Pages of one `scope` carry their like-named settings from one to the next.

    A link that names any setting puts the others at their defaults, as in a new session. Only pins stay.
    `presets` are sets of values that a link may name as `preset=...`; its other parameters override them.
    `defaults` replace the fields' own. `remembered` settings replace the session's, and a link overrides them.
    """

    def __init__(
        self,
        scope: str,
        *fields: Field,
        presets: Mapping[str, Mapping[str, Any]] | None = None,
        defaults: Mapping[str, Any] | None = None,
        remembered: Mapping[str, str] | None = None,
    ) -> None:
        session = st.session_state
        self.refusals: dict[str, Refusal] = session["refusals"]  # by field
        self._typed_controls: dict[str, Callable[[], None]] = session["typed_controls"]
        self._fields = {field.name: field for field in fields}
        self._values = carried(scope)
        link = session.pop("link", {})
        for field in fields:
            if field.name not in self._values or (link and field is not PINS):
                self._values[field.name] = (defaults or {}).get(field.name, field.default)
        self.restore(remembered or {})
        problems = [*self._read(link, presets or {}), *session.pop("problems", [])]
        components.acknowledge()
        with st.container(
            key="ocp_top"
        ):  # always there, so that a message does not displace and remount the charts
            address = {"page": session["page"], "query": self._query(), "steps": session.get("steps", 0)}
            components.mount("page", "address", address | components.receipt(), lambda _: None)
            text.notice("error", *problems)
            if (action := session.pop("held_up", "")) and self.refusals:
                text.notice("error", f"“{action}” did not go ahead. {self.obstacle}")
                st.button("Discard what I typed", on_click=self.refusals.clear)  # its box may be out of sight
        # The browser sends these back if it has to start a new session. `page.js` writes the address bar.
        if st.query_params.to_dict() != self.link():
            st.query_params.from_dict(self.link())

    def _read(self, link: dict[str, str], presets: Mapping[str, Mapping[str, Any]]) -> list[str]:
        problems = []
        if link.get("preset") in presets:
            self._values.update(presets[link.pop("preset")])
        for name, value in _density_last(link):
            if name == "preset" and presets:
                problems.append(f"The link's preset {quoted(value)} is not one of {', '.join(presets)}.")
            elif name not in self._fields:
                problems.append(f"The link's {quoted(name)} is no setting of this page, and is ignored.")
            else:
                try:
                    self._values[name] = self.parse(name, value)
                except InputError as error:
                    kept = written(self._values[name]) or "none"
                    problems.append(f"The link's {name}: {error.reason} This page uses {kept} instead.")
        return problems[:10]

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def placed(self, place: Place) -> list[Any]:
        """The page's fields whose controls belong there."""
        return [field for field in self._fields.values() if getattr(field, "place", None) == place]

    def parse(self, name: str, value: Any) -> Any:
        if name == DENSITY.name:
            return parse_density(value, self._values[DIAMETER.name])
        return self._fields[name].parse(value)

    def change(self, **changes: Any) -> None:
        """For callbacks. A value that is not allowed leaves the old one, and a message."""
        for name, value in _density_last(changes):
            try:
                self._values[name] = self.parse(name, value)
                self.refusals.pop(name, None)
            except InputError as error:
                messages().append(text.in_words(error))

    def restore(self, settings: Mapping[str, Any]) -> None:
        """For callbacks: take on those of these settings that the page has."""
        self.change(**{name: value for name, value in settings.items() if name in self._fields})

    def reset(self, *fields: Field) -> None:
        """For callbacks. They may be settings of another page of this scope."""
        self._values.update({field.name: field.default for field in fields})

    def take_typed(self, field: Any, typed: str, take: Callable[[str], None]) -> None:
        """For callbacks. If `take` refuses the words, they are kept with the reason. No words are never refused."""
        self.refusals.pop(field.name, None)
        try:
            take(typed)
        except InputError as error:
            if typed.strip():
                self.refusals[field.name] = Refusal(field.label, typed, error.reason)

    def refused(self, *fields: Field) -> list[Refusal]:
        return [self.refusals[field.name] for field in fields if field.name in self.refusals]

    def on_action(self, name: str, catch_up: Callable[[], None]) -> None:
        """An entry and a click can arrive together, and Streamlit may call the button's callback first.

        So each typed control gives a function that takes in its entry, if there is a new one.
        """
        self._typed_controls[name] = catch_up

    def allows(self, action: str) -> bool:
        """For callbacks: whether an action may go ahead. If not, the page will say why."""
        for catch_up in self._typed_controls.values():
            catch_up()
        if self.refusals:
            st.session_state["held_up"] = action
        return not self.refusals

    @property
    def obstacle(self) -> str:
        """Why no action can go ahead, if none can."""
        entries = " and ".join(f"{quoted(one.typed)} under “{one.label}”" for one in self.refusals.values())
        return entries and f"First correct or discard {entries}."

    def step(self, **changes: Any) -> None:
        """A change that Back undoes."""
        self.refusals.clear()
        self.change(**changes)
        st.session_state["steps"] = st.session_state.get("steps", 0) + 1

    def link(self) -> dict[str, str]:
        return {name: written(self._values[name]) for name in self._fields}

    def _query(self) -> str:
        return urlencode(self.link(), safe=",")

    def url(self) -> str:
        return f"{st.context.url}?{self._query()}"

    @property
    def values(self) -> dict[str, Any]:
        return {name: self._values[name] for name in self._fields}

    @property
    def system(self) -> System:
        return system_of(self.values)

    def given(self, view: View, series: Sequence[Series] = (), over_temperature: Sequence[Series] = ()) -> Given:
        return Given(view, self.values, series, over_temperature)


def _density_last(values: Mapping[str, Any]) -> list[tuple[str, Any]]:
    """A concentration needs the ions' diameter."""
    return sorted(values.items(), key=lambda item: item[0] == DENSITY.name)


def messages() -> list[str]:
    """For callbacks: the errors that the page will show at its top."""
    problems: list[str] = st.session_state.setdefault("problems", [])
    return problems


def page_link(page: str, label: str, **settings: Any) -> None:
    """A link to another page with these settings. It stays in the session, so loaded data come along."""
    query = {name: written(value) for name, value in settings.items()}
    st.page_link(layout.script(page), label=label, icon=":material/arrow_forward:", query_params=query)

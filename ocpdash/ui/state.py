"""A page's settings. The URL holds all of them, defaults too, so a link outlives a change of defaults."""

import time
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from ocpcore import InputError, System
from ocpcore.errors import quoted
from ocpcore.parameters import SYSTEM_PARAMETERS
from ocpdash import layout
from ocpdash.ui import text
from ocpdash.ui.fields import Field, written

STALE_SECONDS = 1.5


class State:
    """Pages of one `scope` carry their like-named settings from one to the next.

    `presets` are sets of values that a link may name as `preset=...`; its other parameters override them.
    """

    def __init__(
        self,
        scope: str,
        *fields: Field,
        presets: Mapping[str, Mapping[str, Any]] | None = None,
        defaults: Mapping[str, Any] | None = None,
    ) -> None:
        self._fields = {field.name: field for field in fields}
        self._values: dict[str, Any] = st.session_state.setdefault(f"scope:{scope}", {})
        for field in fields:
            self._values.setdefault(field.name, (defaults or {}).get(field.name, field.default))
        # For a moment after a change, the browser may still send the URL from before it.
        sent, now = st.query_params.to_dict(), time.monotonic()
        replaced = [(when, old) for when, old in st.session_state.get("replaced", []) if now - when < STALE_SECONDS]
        problems = st.session_state.pop("problems", None)
        if problems is None:
            problems = [] if any(sent == old for _, old in replaced) else self._read_link(presets or {})
        with st.container():  # always there, so that a message does not displace and remount the charts
            text.notice("error", *problems)
        link = self.link()
        if sent != link:
            st.session_state["replaced"] = [*replaced, (now, sent)] if sent.keys() == link.keys() else replaced
            st.query_params.from_dict(link)

    def _read_link(self, presets: Mapping[str, Mapping[str, Any]]) -> list[str]:
        link, problems = st.query_params.to_dict(), []
        if link.get("preset") in presets:
            self._values.update(presets[link.pop("preset")])
        for name, value in link.items():
            if name == "preset" and presets:
                problems.append(f"The link's preset {quoted(value)} is not one of {', '.join(presets)}.")
            elif name not in self._fields:
                problems.append(f"The link's {quoted(name)} is no setting of this page, and is ignored.")
            else:
                try:
                    self._values[name] = self._fields[name].parse(value)
                except InputError as error:
                    kept = written(self._values[name]) or "none"
                    problems.append(f"The link's {name}: {error.reason} This page uses {kept} instead.")
        return problems[:10]

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def change(self, **changes: Any) -> None:
        """For callbacks. A value that is not allowed leaves the old one, and a message."""
        problems = touch()
        for name, value in changes.items():
            try:
                self._values[name] = self._fields[name].parse(value)
            except InputError as error:
                problems.append(text.in_words(error))

    def link(self) -> dict[str, str]:
        return {name: written(self._values[name]) for name in self._fields}

    def url(self) -> str:
        return f"{st.context.url}?{urlencode(self.link(), safe=',')}"

    @property
    def system(self) -> System:
        return System(**{item.name: self[item.name] for item in SYSTEM_PARAMETERS if item.name in self._fields})


def touch() -> Any:
    """Note that a control, and not a link, caused this run. Returns the messages that the run will show."""
    problems: list[str] = st.session_state.setdefault("problems", [])
    return problems


def page_link(page: str, label: str, **settings: Any) -> None:
    """A link to another page with these settings. It stays in the session, so loaded data come along."""
    query = {name: written(value) for name, value in settings.items()}
    st.page_link(layout.script(page), label=label, icon=":material/arrow_forward:", query_params=query)

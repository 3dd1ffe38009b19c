"""Says what the server keeps of a visitor's work, and lets them save or delete it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from ocpcore import InputError, System, limits
from ocpcore.measurements import sizes
from ocpcore.measurements.saved_work import work_file
from ocpcore.system import differences, system_of
from ocpdash.ui.base import text
from ocpdash.ui.base.state import State, carried
from ocpdash.ui.base.upload_memory import give_back
from ocpdash.ui.data import offset
from ocpdash.ui.data.workspace import workspace


def settings_to_restore() -> Mapping[str, str]:
    """Those kept with the data, at a session's first sight of them. Sliders moved on another page stay."""
    if "data_settings" in st.session_state:
        return {}
    system = vars(System())
    moved = system_of(carried("lattice")) != System()
    return {name: value for name, value in workspace().work.settings.items() if not (moved and name in system)}


def keep_settings(state: State, used: bool = False) -> None:
    """With the data, once the visitor changes either on this page, or has `used` them for a fit.

    Those that come from a link, another page or another tab do not replace the kept ones before that.
    """
    own, settings = workspace(), state.link()
    visit, present = st.session_state["visit"], (settings, len(own.work.uploads))
    last_visit, last = st.session_state.get("data_settings", (None, None))
    st.session_state["data_settings"] = visit, present
    changed = last_visit == visit and last != present
    if own.work.uploads and settings != own.work.settings and (changed or used or not own.work.settings):
        with own.changing() as work:
            work.settings = settings


def offer_kept_settings(state: State) -> None:
    """If the sliders are not where they were left with these data."""
    work = workspace().work
    with st.container(horizontal=True, vertical_alignment="center"), suppress(InputError):
        if work.uploads and work.settings and (apart := differences(system_of(work.settings), state.system)):
            values = ", ".join(item.stated(value) for item, value in apart.items())
            text.note(f"The sliders have changed since you last worked on these data, which was with {values}.")
            st.button("Put those back", on_click=state.restore, args=(work.settings,))


def _delete(state: State) -> None:
    workspace().clear()
    state.reset(*offset.FIELDS)
    give_back()


def panel(state: State) -> None:
    own = workspace()

    def saved_file() -> bytes:
        if state.obstacle:  # the click came before the button could be disabled
            raise InputError(state.obstacle)
        return work_file.to_bytes(replace(own.work, settings=state.link()))

    text.notice("warning", own.trouble)
    if not own.trouble:
        text.note(
            "This server keeps your files, answers and fits for this browser alone, through reloads and restarts, "
            f"until you delete them or stay away for {limits.DATA_DAYS.value:g} days. No other visitor sees them; "
            "whoever runs the server can. "
            f"You use {own.work.size / 1e6:.1f} of {limits.VISITOR_DATA_MB.value:g} MB."
        )
    if not (own.work.uploads or own.trouble):
        return
    if own.work.size > sizes.MAX_BYTES < sum(upload.packed_size for upload in own.work.uploads):
        most = sizes.MAX_BYTES >> 20
        text.notice("warning", f"A saved file would pass the {most} MB that can be loaded. Remove some data first.")
    with st.container(horizontal=True):
        st.download_button(
            "Save all to a file", saved_file,
            f"measurements{work_file.SUFFIX}", "application/zip", on_click="ignore",
            disabled=bool(state.obstacle) or not own.work.uploads,
            help="One file with your data, answers, settings and fits. A colleague drops it on this page.",
        )  # fmt: skip
        with st.popover("Delete all"):
            text.note("This deletes your files, answers and fits from the server.")
            st.button("Delete them for good", on_click=_delete, args=(state,), type="primary")
    if state.obstacle and own.work.uploads:
        text.note(f"Saving has to wait. {state.obstacle}")

"""A visitor's measurement files, as the pages take them in and get their series."""

import io
from collections.abc import Mapping

import streamlit as st

from ocpcore import InputError, Series
from ocpcore.measurements import over_temperature
from ocpcore.measurements.export import printable
from ocpcore.measurements.saved_work import work_file
from ocpcore.measurements.saved_work.work import Upload, sorted_out
from ocpdash.ui.base.state import State, messages
from ocpdash.ui.base.upload_memory import give_back, take_files
from ocpdash.ui.data.upload_card import card
from ocpdash.ui.data.workspace import workspace

__all__ = ["add", "card", "series", "temperature_series", "uploader", "uploads"]


def uploads() -> list[Upload]:
    return workspace().work.uploads


def series() -> list[Series]:
    """Everything loaded that is against voltage, with distinct names."""
    return [one for one in workspace().work.series().values() if not one.over_temperature]


def temperature_series() -> list[Series]:
    """All that is loaded against temperature, with the points at zero bias of curves at several temperatures."""
    families: dict[str, list[Series]] = {}
    for key, one in workspace().work.series().items():
        families.setdefault(key.partition(":")[0], []).append(one)
    of_spectra = {upload.stamp for upload in uploads() if upload.attempt.spectra}
    return over_temperature.temperature_series((own, stamp in of_spectra) for stamp, own in families.items())


def add(state: State, files: list[tuple[str, bytes]], answers: Mapping[str, str] | None = None) -> None:
    """For callbacks. Saved work among the files is opened, with its settings."""
    problems, taken = messages(), list[tuple[str, bytes]]()
    for name, content in files:
        try:
            if work_file.is_work_file(name, content):
                opened = work_file.read(io.BytesIO(content))
                with workspace().changing() as work:
                    work.take_in(opened)
                    work.settings = opened.settings or work.settings
                state.restore(opened.settings)
                st.session_state.pop("data_settings", None)  # so that Your data takes on those that this page lacks
            else:
                workspace().work.check_room([*taken, (name, content)])
                taken.append((name, content))
        except InputError as error:
            problems.append(f"{printable(name)} is not opened, and nothing has changed. {error.reason}")
    if taken:
        new = sorted_out(taken)
        for upload in new:
            if upload.attempt.spectra:
                upload.answers.update(answers or {})
        with workspace().changing() as work:
            work.uploads = [*work.uploads, *new]


def uploader(state: State, answers: Mapping[str, str] | None = None) -> None:
    """It empties itself after each drop, since the list under it shows what is loaded.

    Spectra that are dropped on it start with the given `answers`.
    """
    key = f"uploader_{st.session_state.setdefault('drops', 0)}"

    def take() -> None:
        st.session_state["drops"] += 1
        add(state, take_files(key), answers)
        give_back()

    st.file_uploader(
        "Measurement files", accept_multiple_files=True, key=key, on_change=take,
        help="Tables of C or Q against V, impedance spectra, voltammograms, or saved work (.ocpdata). "
        "Drop one instrument's spectra of one bias or temperature each together, and they make one curve. "
        "The server keeps them for this browser until you remove them.",
    )  # fmt: skip

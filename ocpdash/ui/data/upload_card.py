"""One upload on a page: what was understood of it, and the questions that it raises."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import streamlit as st

from ocpcore import Reading
from ocpcore.measurements.capacitance.conditions import frequency_choices
from ocpcore.measurements.options import COLUMN_OPTIONS, EXTRACT, OPTIONS
from ocpcore.measurements.reader import Attempt
from ocpcore.measurements.saved_work.work import Upload
from ocpcore.measurements.series import Question
from ocpdash.ui.base import controls, text
from ocpdash.ui.base.state import page_link
from ocpdash.ui.base.upload_memory import give_back
from ocpdash.ui.data.workspace import workspace

# The table of columns on the page Your data answers these.
MAPPED = ("columns", "value_column")
_EXTRACTS = {"frequency": "One frequency", "circuit": "Circuit fit"}
_ORDER = ("extract", "area_cm2", "thickness_mm", "frequency_hz", "bias_v", "temperature_k")
_LABELS_FOR_ONE = {"bias_v": "Bias (V)", "temperature_k": "Temperature (K)"}
_MOST_LINES = 8


def answer(upload: Upload, **answers: str) -> None:
    """For callbacks."""
    with workspace().changing():
        upload.answers = upload.answers | answers


def _remove(upload: Upload) -> None:
    with workspace().changing() as work:
        work.remove(upload)
    give_back()


def card(upload: Upload, detailed: bool = True) -> None:
    attempt = upload.attempt
    reading, found = attempt.reading, attempt.reading.series if attempt.reading else ()
    with st.container(border=True, key=f"upload_{upload.key}"):
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container(gap=None):
                points = sum(len(one.voltage_V) for one in found)
                text.prose(upload.title)
                text.note(f"{points:,} point{'s' * (points != 1)} in {len(found)} series" * bool(found))
            st.button("Remove", f"remove_{upload.key}", on_click=_remove, args=(upload,), type="tertiary")
        refused = upload.refused_answer
        beside_box = refused if refused and refused.option not in MAPPED else None
        with st.container():  # always there, so that the boxes below keep their place and their focus
            for tone, asks in ("error", False), ("info", True):
                own = (error.reason for error in attempt.refusals if isinstance(error, Question) == asks)
                text.notice(tone, *([] if beside_box else _condensed(own, upload)))
        asked = [error.option for error in attempt.refusals if error.option]
        offered = [name for outcome in attempt.files for name in outcome.stated] if detailed else []
        # A box stays once it has been shown, so that an answer can be taken back.
        shown = st.session_state.setdefault("boxes", {}).setdefault((upload.key, detailed), {})
        shown |= dict.fromkeys([*upload.answers, *asked, *offered])
        for name in sorted(shown, key=lambda name: _ORDER.index(name) if name in _ORDER else -1):
            unused = name == "frequency_hz" and upload.answers.get("extract") == "circuit" and name not in asked
            if name not in MAPPED and not unused:
                with st.container(gap="xsmall"):
                    _ask(upload, attempt, name)
                    text.notice("error", beside_box.reason if beside_box and beside_box.option == name else "")
        if len(upload.files) > 1 and shown.keys() & _LABELS_FOR_ONE:
            text.note(
                "Give one value for all files, or one each: " + ", ".join(name for name, _ in upload.files[:40])
            )
        if reading:
            text.notice("warning", *_condensed(reading.warnings, upload))
        if reading and detailed:
            _account(reading)
        if detailed and any(outcome.preview for outcome in attempt.files) and not set(asked) & set(COLUMN_OPTIONS):
            st.toggle(
                "Say what each column is",
                key=f"columns_{upload.key}",
                help="Shows the first rows, to correct how they were read.",
            )
        elif not detailed and (set(asked) & set(MAPPED) or attempt.spectra):
            page_link("data", "See its spectra on Your data" if attempt.spectra else "Explain it on Your data")
        elif not detailed and reading and reading.left_out_count:
            text.note(f"{reading.left_out_count} rows are left out; the page Your data says why.")


def _condensed(remarks: Iterable[str], upload: Upload) -> list[str]:
    """Remarks on several files that differ only in the file's name and in numbers become the first of them."""
    groups: dict[str, list[str]] = {}
    for remark in dict.fromkeys(remarks):
        words = remark.partition(": ")[2] or remark
        groups.setdefault("".join(filter(str.isalpha, words)), []).append(remark.removeprefix(f"{upload.title}: "))
    lines = [same[0] + f" Likewise for {len(same) - 1} more." * (len(same) > 1) for same in groups.values()]
    return lines[:_MOST_LINES] + [f"And {len(lines) - _MOST_LINES} more."] * (len(lines) > _MOST_LINES)


def _choices(upload: Upload, attempt: Attempt, name: str) -> list[str]:
    """They are remembered, since the question that listed them goes when it is answered."""
    remembered: dict[tuple[str, str], list[str]] = st.session_state.setdefault("choices", {})
    for error in attempt.refusals:
        if isinstance(error, Question) and error.option == name and error.choices:
            remembered[upload.key, name] = list(error.choices)
    if name == "frequency_hz" and attempt.spectra:
        return frequency_choices(np.unique(np.concatenate([one.frequency_hz for one in attempt.spectra])))
    return remembered.get((upload.key, name), [])


def _ask(upload: Upload, attempt: Attempt, name: str) -> None:
    (label, help), given = OPTIONS[name], upload.answers.get(name, "")
    label = _LABELS_FOR_ONE.get(name, label) if len(upload.files) == 1 else label
    if name == "extract" and given not in _EXTRACTS:
        given = EXTRACT.default
    # A click on a spectrum, or another tab, may have changed the answer.
    key = controls.key_for(f"answer_{upload.key}_{name}", lambda held: (held or "") == given)
    tied: dict[str, Any] = {
        "key": key, "help": help, "on_change": lambda: answer(upload, **{name: st.session_state[key] or ""}),
    }  # fmt: skip
    if name == "extract":
        titles = _EXTRACTS.__getitem__
        st.segmented_control(label, EXTRACT.options, default=given, format_func=titles, required=True, **tied)
    elif choices := _choices(upload, attempt, name):
        choices = list(dict.fromkeys([*choices, *filter(None, [given])]))
        st.selectbox(label, choices, choices.index(given) if given else None, accept_new_options=True, **tied)
    else:
        stated = [outcome.stated.get(name) for outcome in attempt.files]
        own = "as each file states" if len(set(stated)) > 1 else f"{stated[0] or 0:.6g}, as the file states"
        st.text_input(label, given, placeholder=None if None in stated else own, **tied)


def _account(reading: Reading) -> None:
    with st.expander("How it was read"):
        text.note(*reading.notes[:40])
        rows = [
            (one.name, f"{one.voltage_V[row]:.6g}", f"{one.capacitance_uF_cm2[row]:.6g}")
            for one in reading.series[:8]
            for row in range(min(5, len(one.voltage_V)))
        ]
        text.table(("Series (first rows)", "V", "µF/cm²"), rows)
    if reading.left_out_count:
        with st.expander(f"Rows left out: {reading.left_out_count:,}"):
            text.table(
                ("File", "Line", "Why", "Text"),
                [(r.file, r.line, r.reason, r.text) for r in reading.left_out[:100]],
            )

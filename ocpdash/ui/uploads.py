"""A visitor's measurement files. They live in that visitor's session alone, and are never stored."""

import secrets
from dataclasses import dataclass, field, replace

import streamlit as st

from ocpcore import InputError, Reading, Series, read
from ocpcore.measurements.reader import OPTIONS
from ocpcore.measurements.series import Question
from ocpdash.ui import text
from ocpdash.ui.state import touch
from ocpdash.ui.upload_memory import give_back, take_files

MOST_BYTES = 60_000_000  # for one visitor, all files together


@dataclass
class Upload:
    """Files that came together, the answers given about them, and what reading them gave."""

    files: list[tuple[str, bytes]]
    answers: dict[str, str] = field(default_factory=dict)
    choices: dict[str, tuple[str, ...]] = field(default_factory=dict)
    reading: Reading | None = None
    error: InputError | None = None
    key: str = field(default_factory=lambda: secrets.token_hex(4))

    @property
    def title(self) -> str:
        return self.files[0][0] + (f" and {len(self.files) - 1} more" if len(self.files) > 1 else "")

    def read(self) -> None:
        try:
            self.reading, self.error = read(self.files, **self.answers), None
        except InputError as error:
            self.reading, self.error = None, error
            if error.option:
                self.answers.setdefault(error.option, "")
            if isinstance(error, Question) and error.choices:
                self.choices[str(error.option)] = error.choices
        if self.reading and self.reading.stated_area_cm2:
            self.answers.setdefault("area_cm2", "")


def uploads() -> list[Upload]:
    found: list[Upload] = st.session_state.setdefault("uploads", [])
    return found


def series() -> list[Series]:
    """Everything loaded, with distinct names."""
    named: dict[str, Series] = {}
    for one in (one for upload in uploads() if upload.reading for one in upload.reading.series):
        name = one.name
        while name in named:
            name += "′"
        named[name] = one if name == one.name else replace(one, name=name)
    return list(named.values())


def add(files: list[tuple[str, bytes]]) -> None:
    problems = touch()
    if (
        sum(len(data) for _, data in [*files, *(file for upload in uploads() for file in upload.files)])
        > MOST_BYTES
    ):
        problems.append(f"Your files would pass {MOST_BYTES // 10**6} MB together. Remove some first.")
    elif files:
        uploads().append(Upload(files))
        uploads()[-1].read()


def _remove(upload: Upload) -> None:
    touch()
    uploads().remove(upload)
    upload.files.clear()
    give_back()


def uploader() -> None:
    """It empties itself after each drop, since the list under it shows what is loaded."""
    key = f"uploader_{st.session_state.setdefault('drops', 0)}"

    def take() -> None:
        add(take_files(key))
        give_back()
        st.session_state["drops"] += 1

    st.file_uploader(
        "Measurement files", accept_multiple_files=True, key=key, on_change=take,
        help="Tables of C or Q against V (CSV, text, xlsx, WebPlotDigitizer), or impedance exports. Drop spectra "
        "of one "
        "bias each together, and they make one curve.",
    )  # fmt: skip


def card(upload: Upload, detailed: bool = True) -> None:
    """What was understood of an upload, and the questions that it raises."""
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            found = upload.reading.series if upload.reading else ()
            text.prose(
                upload.title
                + (f": {sum(len(one.voltage_V) for one in found):,} points in {len(found)} series" if found else "")
            )
            st.button(
                "Remove",
                f"remove_{upload.key}",
                on_click=_remove,
                args=(upload,),
                type="tertiary",
            )
        if upload.error:
            text.notice("info" if isinstance(upload.error, Question) else "error", upload.error.reason)
        if upload.reading:
            text.notice("warning", *upload.reading.warnings)
        for name in upload.answers:
            _ask(upload, name)
        if upload.reading and detailed:
            _account(upload, upload.reading)
        elif upload.reading and upload.reading.left_out_count:
            text.note(f"{upload.reading.left_out_count} rows are left out; the page Your data says why.")


def _ask(upload: Upload, name: str) -> None:
    key, (label, help), answer = f"answer_{upload.key}_{name}", OPTIONS[name], upload.answers[name]

    def take() -> None:
        touch()
        upload.answers[name] = st.session_state[key] or ""
        upload.read()

    if name in upload.choices:
        choices = list(dict.fromkeys([*upload.choices[name], *filter(None, [answer])]))
        index = choices.index(answer) if answer else None
        st.selectbox(label, choices, index, key=key, help=help, on_change=take, accept_new_options=True)
    else:
        stated = upload.reading.stated_area_cm2 if upload.reading and name == "area_cm2" else None
        st.text_input(
            label,
            answer,
            key=key,
            help=help,
            on_change=take,
            placeholder=f"{stated:g}, as the file states" if stated else None,
        )


def _account(upload: Upload, reading: Reading) -> None:
    text.note(*reading.notes[:12])
    with st.expander("Preview"):
        rows = [
            (one.name, f"{volts:.6g}", f"{capacitance:.6g}")
            for one in reading.series[:8]
            for volts, capacitance in zip(one.voltage_V[:5], one.capacitance_uF_cm2[:5], strict=True)
        ]
        text.table(("Series (first rows)", "V", "µF/cm²"), rows)
    if reading.left_out_count:
        with st.expander(f"Rows left out: {reading.left_out_count:,}"):
            text.table(
                ("File", "Line", "Why", "Text"),
                [(r.file, r.line, r.reason, r.text) for r in reading.left_out[:100]],
            )

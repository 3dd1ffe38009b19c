"""A file's first rows, and the user's word on what each column is."""

import streamlit as st

from ocpcore.measurements.options import COLUMN_OPTIONS, USUAL_UNITS
from ocpcore.measurements.saved_work.work import Upload
from ocpcore.measurements.series import Preview
from ocpcore.measurements.tables.roles import ROLES
from ocpdash.ui.base import text
from ocpdash.ui.data.upload_card import answer

_NEGATED = ("z_imag", "phase")
_WORDS = {
    word: (title, role.quantity)
    for name, role in ROLES.items()
    for word, title in [(role.word, role.title), *[(f"-{role.word}", f"−{role.title}")] * (name in _NEGATED)]
}
_UNITS = USUAL_UNITS | {
    "frequency": ("Hz", "kHz", "MHz"), "impedance": ("Ω", "kΩ", "MΩ", "mΩ", "Ω cm²"), "angle": ("deg", "rad"),
    "admittance": ("S", "mS", "µS", "S/cm²"), "temperature": ("K", "°C"), "time": ("s", "ms", "min"),
    "current": ("A", "mA", "µA", "nA", "A/cm²", "mA/cm²", "µA/cm²"), "conductivity": ("S/cm", "S/m"),
}  # fmt: skip
_ABREAST = 4


def column_table(upload: Upload) -> None:
    """Open where the file is not understood; otherwise there to correct what was."""
    files = upload.attempt.files
    puzzling = [
        one.preview for one in files if one.preview and one.refusal and one.refusal.option in COLUMN_OPTIONS
    ]
    opened = st.session_state.get(f"columns_{upload.key}")
    preview = next(iter(puzzling), None) or next((one.preview for one in files if one.preview), None)
    if not preview or not (puzzling or opened):
        return
    with st.container(border=True):
        text.heading(f"What is each column of {upload.title}?")
        header = [f"{number}. {heading}".strip() for number, heading in enumerate(preview.headings, 1)]
        text.table(header, preview.rows)
        said = ",".join(_ask(upload, preview)).rstrip(",")

        def apply() -> None:
            st.session_state[f"columns_{upload.key}"] = False
            answer(upload, columns=said, value_column="", voltage_column="")

        st.button("Read it so", f"apply_{upload.key}", on_click=apply, type="primary")


def _ask(upload: Upload, preview: Preview) -> list[str]:
    given = upload.answers.get("columns", "").split(",") if upload.answers.get("columns") else list(preview.words)
    entries = []
    for column, before in enumerate([*given, *[""] * len(preview.words)][: len(preview.words)]):
        if column % _ABREAST == 0:
            places = st.columns(_ABREAST)
        word, _, unit = before.removesuffix(")").partition("(")
        with places[column % _ABREAST]:
            words = ["", *_WORDS]
            word = st.selectbox(
                f"Column {column + 1}", words, words.index(word) if word in words else 0,
                lambda word: _WORDS[word][0] if word else "Not used", key=f"role_{upload.key}_{column}",
                help="What this column holds.",
            )  # fmt: skip
            units = ["", *_UNITS.get(_WORDS[word][1], ())] if word else [""]
            unit = unit if unit in units else ""
            if len(units) > 1:
                unit = st.selectbox(
                    f"Unit of column {column + 1}", units, units.index(unit), lambda unit: unit or "Its own unit",
                    key=f"unit_{upload.key}_{column}_{word}", label_visibility="collapsed",
                )  # fmt: skip
        entries.append(word + f"({unit})" * bool(unit))
    return entries

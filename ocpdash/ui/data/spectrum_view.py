"""The loaded spectra, one at a time, where a click chooses the frequency."""

import streamlit as st

from ocpcore.measurements.capacitance.brug import described
from ocpcore.measurements.saved_work.work import Upload
from ocpcore.parameters import SYSTEM_PARAMETERS
from ocpdash.charts.measurements import spectra
from ocpdash.ui.base import canvas, text
from ocpdash.ui.data.upload_card import answer

_SLIDERS = [parameter.name for parameter in SYSTEM_PARAMETERS]


def spectrum_view(uploads: list[Upload]) -> None:
    found = {
        f"{upload.key}_{index}": (upload, spectrum)
        for upload in reversed(uploads)
        for index, spectrum in enumerate(upload.attempt.spectra)
    }
    if not found:
        return
    key = next(iter(found))
    if len(found) > 1:
        place = {name: f"{number} of {len(found)}" for number, name in enumerate(found, 1)}
        key = st.selectbox(
            "Spectrum", list(found), format_func=lambda name: f"{place[name]}: {found[name][1].label}",
            key=f"spectrum_{key}", help="The spectrum on the charts below.",
        )  # fmt: skip
    upload, spectrum = found[key]
    by_circuit = upload.answers.get("extract") == "circuit"

    def pick(trace: str, point: int) -> None:
        if trace == spectra.MEASURED:
            answer(upload, frequency_hz=f"{spectra.drawn(spectrum)[0][point]:g}")

    charts = {"nyquist": spectra.nyquist(spectrum), "spectrum": spectra.capacitance(spectrum)}
    figures = {name: figure for name, figure in charts.items() if figure}
    for column, (name, figure) in zip(st.columns(len(figures)), figures.items(), strict=True):
        with column:
            canvas.chart(figure, name, 270, on_pick=None if by_circuit else pick, ignores=_SLIDERS)
    if not by_circuit:
        text.note("Click a point to take C at its frequency, or choose the frequency in the file's card.")
    elif spectrum.circuit and (residuals := spectra.residuals(spectrum)):
        text.prose(described(spectrum.circuit))
        with st.expander("The circuit's residuals"):
            canvas.chart(residuals, "circuit_residuals", 220, ignores=_SLIDERS)

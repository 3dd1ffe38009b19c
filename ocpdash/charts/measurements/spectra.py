"""One impedance spectrum: its Nyquist plot, its capacitance against frequency, and a circuit's residuals."""

import numpy as np

from ocpcore.measurements.circuit import series_capacitance
from ocpcore.measurements.digits import rounded
from ocpcore.measurements.series import Spectrum
from ocpcore.units import Floats
from ocpdash.charts.base import style
from ocpdash.charts.base.figure import Axis, Figure, settings_note
from ocpdash.charts.measurements.measured import padded, plain_note

# A click on this trace gives the index of a frequency of `drawn(spectrum)`.
MEASURED = "Measured"
_CIRCUIT = style.Pen(style.INK, width=1.5)
_MOST_POINTS = 1000


def drawn(spectrum: Spectrum) -> tuple[Floats, np.ndarray]:
    """The frequencies and the impedances on the charts."""
    every = len(spectrum.frequency_hz) // _MOST_POINTS + 1
    return spectrum.frequency_hz[::every], spectrum.impedance_ohm_cm2[::every]


def _notes(spectrum: Spectrum) -> list[str]:
    notes = [plain_note(f"spectrum: {spectrum.label}")]
    if circuit := spectrum.circuit:
        whole = {name: value for name, value in vars(circuit).items() if name != "arcs"}
        notes.append(settings_note("circuit for 1 cm²", whole | {"capacitance_uF_cm2": circuit.capacitance_uF_cm2}))
        notes += [settings_note("arc", arc._asdict()) for arc in circuit.arcs]
    return notes


def _frequency_axis(hertz: Floats) -> Axis:
    return Axis("Frequency (Hz)", "frequency_Hz", True, (hertz.min() / 1.5, hertz.max() * 1.5))


def _points(figure: Figure, spectrum: Spectrum, x: Floats, y: Floats) -> None:
    hertz = drawn(spectrum)[0]
    if spectrum.chosen_hz:  # beneath the points, which take the clicks
        at = [int(np.abs(np.log(hertz / spectrum.chosen_hz)).argmin())]
        ring = {"color": style.VERMILION, "symbol": "circle-open", "size": 15, "line": {"width": 2.5}}
        figure.add(f"Taken: {hertz[at[0]]:g} Hz", x[at], y[at], mode="markers", marker=ring, hoverinfo="skip",
                   hovertemplate=None)  # fmt: skip
    hover = "%{text} Hz: %{x}, %{y}<extra></extra>"
    figure.points(MEASURED, x, y, style.BLUE, size=6, text=[f"{each:g}" for each in hertz], hovertemplate=hover)


def _smooth(hertz: Floats) -> Floats:
    return np.geomspace(hertz.min(), hertz.max(), 200)


def nyquist(spectrum: Spectrum) -> Figure | None:
    """Both axes have one scale, so that arcs are round. Without Re Z there is no such plot."""
    hertz, z = drawn(spectrum)
    if not np.isfinite(z).any():
        return None
    largest = np.abs(z[np.isfinite(z)]).max()
    prefix, ohms = ("M", 1e6) if largest > 2e6 else ("k", 1e3) if largest > 2e3 else ("", 1.0)
    x, y = (Axis(f"{title} ({prefix}Ω cm²)", f"{column}_{prefix}ohm_cm2")
            for title, column in (("Re Z", "real_z"), ("−Im Z", "minus_imaginary_z")))  # fmt: skip
    figure = Figure("Nyquist plot", x, y, _notes(spectrum))
    figure.layout["yaxis"] = y.layout() | {"scaleanchor": "x", "rangemode": "tozero", "constraintoward": "bottom"}
    if spectrum.circuit:
        fitted = spectrum.circuit.impedance(_smooth(hertz)) / ohms
        figure.line("Circuit", fitted.real, -fitted.imag, _CIRCUIT, hoverinfo="skip")
    _points(figure, spectrum, z.real / ohms, -z.imag / ohms)
    return figure


def capacitance(spectrum: Spectrum) -> Figure:
    hertz, z = drawn(spectrum)
    values = series_capacitance(hertz, z)
    heights = [*values[np.isfinite(values) & (values > 0)]] or [1.0]
    figure = Figure("C against frequency", _frequency_axis(hertz), Axis("", ""), _notes(spectrum))
    if circuit := spectrum.circuit:
        smooth, level = _smooth(hertz), circuit.capacitance_uF_cm2
        figure.line("Circuit", smooth, series_capacitance(smooth, circuit.impedance(smooth)), _CIRCUIT)
        if 0 < level < np.inf:
            pen = style.Pen(style.VERMILION, "5px,3px")
            figure.line(f"Brug: {rounded(level)}", smooth[[0, -1]], [level, level], pen)
            heights.append(level)
    _points(figure, spectrum, hertz, values)
    span = min(heights) / 1.5, max(heights) * 1.5
    figure.y = Axis("C (µF/cm²)", "capacitance_uF_cm2", True, span)
    return figure


def residuals(spectrum: Spectrum) -> Figure | None:
    if not spectrum.circuit:
        return None
    hertz, z = drawn(spectrum)
    with np.errstate(all="ignore"):
        misses = np.where(
            z.imag < 0, 100 * (z - spectrum.circuit.impedance(hertz)) / np.abs(z), complex(np.nan, np.nan)
        )
    y = Axis("Share of |Z| (%)", "residual_percent", span=padded(np.r_[misses.real, misses.imag, 0]))
    figure = Figure("The circuit's residuals", _frequency_axis(hertz), y, _notes(spectrum))
    figure.points("Real part", hertz, misses.real, style.BLUE, size=6)
    figure.points("Imaginary part", hertz, misses.imag, style.VERMILION, style.symbol(1), size=6)
    return figure

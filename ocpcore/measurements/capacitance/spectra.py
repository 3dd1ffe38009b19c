"""Sorts a table's rows into spectra, and says what one frequency of them is worth."""

import numpy as np

from ocpcore.measurements.capacitance.conditions import SAME_FREQUENCY
from ocpcore.measurements.capacitance.points import clusters, members
from ocpcore.measurements.capacitance.temperatures import set_points
from ocpcore.measurements.reading_log import ReadingLog
from ocpcore.measurements.series import Spectrum
from ocpcore.units import Floats

_PHASE_TOLERANCE = 20.0  # degrees
_PLATEAU = 0.05  # the change of ln C in a decade
_DRIFT_V = 0.05


def separate(frequency: Floats, voltage: Floats, temperature: Floats) -> list[np.ndarray]:
    """The rows of each spectrum, by falling frequency."""
    labels = _sweeps(clusters(np.log(frequency), SAME_FREQUENCY).tolist())
    starts = np.flatnonzero(np.diff(labels, prepend=-1))

    def widest(values: Floats) -> float:
        spans = np.fmax.reduceat(values, starts) - np.fmin.reduceat(values, starts)
        return float(np.median(np.nan_to_num(spans)))

    # Within one sweep of the frequency the bias may drift. If the bias is swept instead, it sets the spectra apart.
    drifting = widest(voltage) < _DRIFT_V and widest(temperature) < 5
    if len(starts) > 1 and not (drifting and 2 * len(starts) <= len(labels)):
        bias = clusters(voltage, 0.002) + 1
        labels = (set_points(temperature) + 1) * (bias.max() + 1) + bias
    order = np.argsort(-frequency, kind="stable")
    return [order[own] for own in members(labels[order])]


def _sweeps(frequencies: list[int]) -> np.ndarray:
    """A new sweep begins where a frequency comes again."""
    labels, seen, sweep = [], set[int](), 0
    for frequency in frequencies:
        if frequency in seen:
            seen, sweep = set(), sweep + 1
        seen.add(frequency)
        labels.append(sweep)
    return np.array(labels)


def judge_phase(impedance: np.ndarray, log: ReadingLog) -> None:
    """For the points that were taken."""
    phase = np.degrees(np.angle(impedance[np.isfinite(impedance)]))
    far = phase[np.abs(phase + 90) > _PHASE_TOLERANCE]
    if len(far):
        where = f" at {len(far)} of the {len(phase)} points" * (len(phase) > 1)
        log.warn(
            f"The phase is {'about ' * (len(far) > 1)}{np.median(far):.0f}°{where}, far from a capacitor's −90°: "
            "resistance makes up much of the impedance. Try another frequency, or a circuit fit.".replace("-", "−")
        )


def _slope(spectrum: Spectrum, hertz: float) -> float:
    """The change of ln C in the decade around a frequency, or out to its nearest neighbours."""
    logs = np.log(spectrum.capacitance_uF_cm2)
    decades, logs = np.log10(spectrum.frequency_hz / hertz)[np.isfinite(logs)], logs[np.isfinite(logs)]
    others = np.abs(decades)[np.abs(decades) > 0.01]
    if not len(others) or np.abs(decades).min() > 0.01:
        return np.nan
    near = np.abs(decades) <= max(0.5, 1.2 * others.min())
    centred = decades[near] - decades[near].mean()
    return float(centred @ logs[near] / (centred @ centred))


def judge_plateau(spectra: list[Spectrum], hertz: float, log: ReadingLog) -> None:
    slopes = np.abs([_slope(spectrum, hertz) for spectrum in spectra])
    steep = np.flatnonzero(slopes > _PLATEAU)
    if not len(steep):
        return
    typical = steep[np.argsort(slopes[steep])[len(steep) // 2]]
    change = 1 - np.exp(-slopes[typical])
    where = f", in {len(steep)} of {len(spectra)} spectra" * (len(spectra) > 1)
    log.warn(
        f"There is no plateau at {hertz:g} Hz: C changes by {change:.0%} for each decade of frequency{where}. "
        "Its value then depends on the frequency chosen; a circuit fit uses them all."
    )

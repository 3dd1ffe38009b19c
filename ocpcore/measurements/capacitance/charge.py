"""Differential capacitance from charge against voltage."""

import numpy as np

from ocpcore.errors import InputError
from ocpcore.measurements.reading_log import ReadingLog

_SHORTEST_SWEEP = 3


def differentiate(voltage: np.ndarray, charge: np.ndarray, log: ReadingLog) -> tuple[np.ndarray, np.ndarray]:
    """Voltages and C = dQ/dV, by central differences inside a sweep and one-sided ones at its ends."""
    starts = _sweep_starts(voltage.tolist())
    lengths = np.diff([*starts, len(voltage)])
    if len(starts) > 1 and lengths.min() >= _SHORTEST_SWEEP:
        # Sorting would interleave the branches of a loop, and their gap would pass for a slope.
        log.note(f"The voltage makes {len(starts)} sweeps, and each is differentiated by itself.")
    else:
        starts = [0]
    sweeps = zip(np.split(voltage, starts[1:]), np.split(charge, starts[1:]), strict=True)
    voltages, slopes = zip(*(_slope(*sweep, log) for sweep in sweeps), strict=True)
    log.note("C = dQ/dV, by finite differences.")
    capacitance = np.concatenate(slopes)
    if np.mean(capacitance < 0) > 0.75:
        log.warn("The charge falls as the voltage rises, so it is taken to count cathodic charge as positive.")
        capacitance = -capacitance
    return np.concatenate(voltages), capacitance


def _sweep_starts(voltage: list[float]) -> list[int]:
    starts, direction = [0], 0
    for index in range(1, len(voltage)):
        step = (voltage[index] > voltage[index - 1]) - (voltage[index] < voltage[index - 1])
        if step * direction < 0:
            starts.append(index)
            direction = 0
        else:
            direction = step or direction
    return starts


def _slope(voltage: np.ndarray, charge: np.ndarray, log: ReadingLog) -> tuple[np.ndarray, np.ndarray]:
    distinct, place, repeats = np.unique(voltage, return_inverse=True, return_counts=True)
    if len(distinct) < 2:
        raise InputError("dQ/dV needs the charge at two voltages or more.")
    if len(distinct) < len(voltage):
        log.warn("Charges at the same voltage are averaged before they are differentiated.")
    return distinct, np.gradient(np.bincount(place, charge) / repeats, distinct)

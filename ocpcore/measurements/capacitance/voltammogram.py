"""Capacitance from the current of a linear sweep: C = I/(dV/dt), branch by branch."""

from typing import NamedTuple

import numpy as np

from ocpcore.errors import InputError
from ocpcore.measurements import sizes
from ocpcore.measurements.capacitance.columns import Columns
from ocpcore.measurements.capacitance.points import Curve
from ocpcore.measurements.series import SAME_BIAS_V, Question
from ocpcore.units import Floats

# Shares of the whole range of voltage: a retreat that makes a turn, and how far a sweep may stray from a line.
_TURN, _STRAY = 0.05, 0.03
_MOST_NAMED_BRANCHES = 12


class _Branch(NamedTuple):
    rows: np.ndarray
    rate: float


def curves(
    columns: Columns, rows: np.ndarray, voltage: Floats, current: Floats, time: Floats | None, temperature: Floats
) -> list[Curve]:
    """A curve for each branch of the sweep through these rows. The current is in A/cm²."""
    log = columns.log
    if np.ptp(voltage[rows]) < SAME_BIAS_V:
        raise InputError("The voltage does not sweep, so the current gives no capacitance.")
    branches = _branches(columns, rows, voltage, time)
    unused = np.zeros(len(voltage), dtype=bool)
    unused[rows] = True
    unused[np.concatenate([branch.rows for branch in branches])] = False
    columns.leave_out(unused, "the sweep turns or rests here, so dV/dt is not known")
    found = [
        Curve.of(voltage[own], 1e6 * current[own] / rate, temperature[own], "rising" if rate > 0 else "falling")
        for own, rate in branches
    ]
    ways = [
        Curve.joined(way, same) for way in ("rising", "falling") if (same := [c for c in found if c.name == way])
    ]
    rate = float(np.median([abs(branch.rate) for branch in branches]))
    origin = (
        "the file's times" if time is not None else "the answer" if columns.answers.scan_rate_v_s else "the file"
    )
    log.note(f"C = I/(dV/dt), for each branch by itself, at {rate:.4g} V/s from {origin}.")
    # A leak adds to one direction what it takes from the other, so their sum shows the sign convention.
    typical = [float(np.median(way.capacitance)) for way in ways]
    if sum(typical) < 0:
        log.note("The file counts cathodic current as positive.")
    if len(ways) == 1:
        log.warn("There is one direction of sweep only, so a reaction's current cannot be told from charging.")
    elif abs(typical[0] - typical[1]) > 0.2 * abs(sum(typical)) / 2:
        log.warn("The two directions differ by over 20%: a reaction or a leak adds to the charging current.")
    if len(found) > _MOST_NAMED_BRANCHES:
        log.note(f"The {len(found)} branches are gathered into one series for each direction.")
        found = ways
    elif len(found) > len(ways):
        found = [curve.named(f"sweep {index}", curve.name) for index, curve in enumerate(found, 1)]
    sign = -1 if sum(typical) < 0 else 1
    return [Curve.of(each.voltage, sign * each.capacitance, each.temperature, each.name) for each in found]


def _branches(columns: Columns, rows: np.ndarray, voltage: Floats, time: Floats | None) -> list[_Branch]:
    span = float(np.ptp(voltage[rows]))
    rate = set_rate(columns) if time is None else 0.0
    if time is not None and columns.answers.scan_rate_v_s:
        columns.log.note("The given scan rate is not used, as the file has times.")
    turns = _turns(voltage[rows].tolist(), _TURN * span)
    sizes.check_count(len(turns), 20 * sizes.MAX_SERIES, "turns in the voltage")
    branches = []
    for start, end in zip([-1, *turns], [*turns, len(rows)], strict=True):
        own = rows[start + 1 : end]
        if len(own) < 2 or not np.ptp(voltage[own]):
            continue
        # Without times, the rows are taken to be evenly spaced, which still shows where the sweep rests.
        clock = time[own] if time is not None else np.arange(len(own), dtype=float)
        slope, moving = _line(clock, voltage[own], span)
        if time is None:
            sweeping = moving if moving.mean() > 0.5 else np.ones(len(own), dtype=bool)
            branches.append(_Branch(own[sweeping], rate * np.sign(voltage[own[-1]] - voltage[own[0]])))
        elif moving.sum() >= 2 and np.ptp(voltage[own[moving]]) > 0.85 * np.ptp(voltage[own]):
            branches.append(_Branch(own[moving], slope))
    branches = [branch for branch in branches if branch.rate and np.isfinite(branch.rate)]
    if not branches or 4 * sum(len(branch.rows) for branch in branches) < len(rows) - len(turns):
        raise InputError(
            "The voltage does not sweep at a steady rate, so this is no voltammogram and gives no capacitance."
        )
    return branches


def set_rate(columns: Columns) -> float:
    """In V/s, for a table with no times."""
    columns.log.offer("scan_rate_v_s", columns.settings.scan_rate_v_s)
    if rate := columns.answers.scan_rate_v_s or columns.settings.scan_rate_v_s:
        return rate
    raise Question("If this is a voltammogram, give its scan rate: it has no column of times.", "scan_rate_v_s")


def _turns(voltage: list[float], retreat: float) -> list[int]:
    """The extremes from which the voltage goes back by more than noise would."""
    turns, extreme, direction = [], 0, 0
    for index, value in enumerate(voltage):
        step = value - voltage[extreme]
        if step * direction > 0:
            extreme = index
        elif abs(step) > retreat:
            turns += [extreme] * bool(direction)
            extreme, direction = index, 1 if step > 0 else -1
    return turns


def _line(time: Floats, voltage: Floats, span: float) -> tuple[float, np.ndarray]:
    """The slope through the middle of a branch, and the rows that keep to that line."""
    middle = np.abs(voltage - (voltage.max() + voltage.min()) / 2) < 0.45 * np.ptp(voltage)
    if middle.sum() < 3:
        middle[:] = True
    since, above = time - time[middle].mean(), voltage - voltage[middle].mean()
    slope = float(np.divide(since[middle] @ above[middle], since[middle] @ since[middle]))
    moving = np.abs(above - slope * since) <= _STRAY * span
    # The end of a rest lies close to the line too, so the sweep begins only where the line passes the rest's level.
    for side in -1, 1:
        if (resting := ~moving & (side * since > 0)).any():
            level = np.median(above[resting])
            moving &= ~(side * since >= side * np.divide(level, slope)) | middle
    return slope, moving

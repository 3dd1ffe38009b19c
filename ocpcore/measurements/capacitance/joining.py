"""From the curves of all files to finished series: spectra are joined, and temperatures set apart."""

from collections import Counter
from dataclasses import replace

import numpy as np

from ocpcore.measurements import sizes
from ocpcore.measurements.capacitance.points import Curve, is_one_bias, members
from ocpcore.measurements.capacitance.temperatures import set_points
from ocpcore.measurements.export import printable
from ocpcore.measurements.reading_log import ReadingLog
from ocpcore.measurements.series import Series
from ocpcore.units import Floats

_DRIFT_K = 5.0


def finish(curves: list[Curve], log: ReadingLog) -> tuple[Series, ...]:
    """Sorted, finite series with distinct names."""
    joined = _join_spectra(curves, log)
    namesakes = Counter(curve.name for curve in joined)
    series: dict[str, Series] = {}
    for curve in (part for one in joined for part in _by_temperature(one, namesakes[one.name] > 1, log)):
        name = base = printable(curve.name) or "data"
        copy = 1
        while name in series:
            copy += 1
            name = f"{base} ({copy})"
        if "\ufffd" in name:
            log.warnings.append(f"{name}: Part of this name is unreadable. Save the file as UTF-8.")
        finite = np.flatnonzero(np.isfinite(curve.capacitance))
        if len(finite) < len(curve.capacitance):
            log.warnings.append(f"{name}: Points whose capacitance is too large to compute are left out.")
        if negative := np.count_nonzero(curve.capacitance < 0):
            log.warnings.append(f"{name}: The capacitance is negative at {negative} of the points.")
        if len(finite):
            kept = curve.take(finite[np.lexsort((curve.temperature[finite], curve.voltage[finite]))])
            extras = _known(kept.temperature), _known(kept.error), _known(kept.exponent)
            series[name] = Series(name, kept.voltage + 0.0, kept.capacitance, *extras, kept.against_reference)
    return tuple(series.values())


def _known(values: Floats) -> Floats | None:
    return values if np.isfinite(values).any() else None


def _join_spectra(curves: list[Curve], log: ReadingLog) -> list[Curve]:
    # A file that scans the temperature is a series of its own.
    lone = [curve.lone_spectrum and not np.ptp(curve.temperature) > _DRIFT_K for curve in curves]
    points = [curve for curve, joins in zip(curves, lone, strict=True) if joins]
    if len(points) < 2:
        return curves
    used = [curve.frequency_hz for curve in points if curve.frequency_hz]
    if used and max(used) > 1.02 * min(used):
        log.warnings.append(f"The spectra are taken at unlike frequencies, {min(used):g} to {max(used):g} Hz.")
    log.notes.append(f"{len(points)} spectra at one bias each are joined.")
    joined = Curve.joined(f"{points[0].name} and {len(points) - 1} more", points)
    if is_one_bias(joined.voltage) and np.isnan(joined.temperature).all():
        log.warnings.append("The spectra all have the same bias. If their temperatures differ, give those.")
    return [*(curve for curve, joins in zip(curves, lone, strict=True) if not joins), joined]


def _by_temperature(curve: Curve, has_namesake: bool, log: ReadingLog) -> list[Curve]:
    """One series over temperature if the bias is fixed, and otherwise one for each temperature."""
    labels = set_points(curve.temperature)
    if labels.max(initial=-1) < 0:
        return [curve]
    scanned = labels.max() > 0 or np.nanmax(curve.temperature) - np.nanmin(curve.temperature) > _DRIFT_K / 2
    if scanned and is_one_bias(curve.voltage):
        unknown = [curve.take(labels < 0).named(curve.name, "temperature unknown")] if labels.min() < 0 else []
        return [curve.take(labels >= 0), *unknown]
    sizes.check_count(labels.max(), sizes.MAX_SERIES, "temperatures")
    if labels.max() == 0:
        labels[:] = 0
    parts = []
    for rows in members(labels):
        part = curve.take(rows)
        if labels[rows[0]] < 0:
            parts.append(part.named(curve.name, "temperature unknown"))
            continue
        low, high = np.nanmin(part.temperature), np.nanmax(part.temperature)
        mean = low + np.nanmean(part.temperature - low)
        if high - low > _DRIFT_K:
            log.warnings.append(
                f"{printable(curve.name)}: The temperature drifts from {low:.4g} to {high:.4g} K; its mean is used."
            )
        part = replace(part, temperature=np.full(len(rows), mean))
        parts.append(part.named(curve.name, f"{mean:.5g} K") if labels.any() or has_namesake else part)
    return parts

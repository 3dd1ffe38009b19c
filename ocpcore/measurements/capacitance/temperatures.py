"""Finds each row's temperature, and tells set temperatures apart from a thermometer's jitter."""

import numpy as np

from ocpcore.measurements.capacitance.columns import Columns
from ocpcore.measurements.capacitance.guards import label
from ocpcore.measurements.capacitance.points import clusters
from ocpcore.units import Floats

_JITTER_K = 2.0


def set_points(temperature: Floats) -> np.ndarray:
    """A label for each row, by the temperature at which it was meant to be measured; −1 where that is unknown."""
    fine = clusters(temperature, 0.45)
    # Small steps count where each is held for a whole sweep, and is not passed through on a drift.
    counts = np.bincount(fine[fine >= 0])
    held = len(counts) and counts.min() >= 3 and counts.max() < 1.5 * counts.min()
    return fine if held and np.count_nonzero(np.diff(fine)) < len(counts) else clusters(temperature, _JITTER_K)


def of_rows(columns: Columns, column: int | None) -> tuple[Floats, Floats | None]:
    """Each row's temperature in K, or NaN. With it, the numbers of a column whose unit is not known."""
    log, given = columns.log, columns.answers.temperature_k
    measured, unitless = None, None
    if column is not None and columns.has_numbers(column) and not columns.all_zero(column):
        if columns.table.headings[column].unit:
            low, high = columns.settings.instrument.probe_kelvins
            kelvins = columns.values(column, "temperature")
            measured = np.where((kelvins > low) & (kelvins < high), kelvins, np.nan)
        else:
            unitless = columns.as_written(column)
            log.warn(
                f"No unit is named for {label(columns.table, column)}, so its temperatures are not known. "
                "Say what each column is, with temperature(K) or temperature(C)."
            )
    if measured is not None and set_points(measured).max() > 0:
        if given:
            log.warn("The given temperature is not used, as the file holds several.")
        return measured, None
    recorded = measured is not None and np.isfinite(measured).any()
    stated = float(np.nanmean(measured)) if measured is not None and recorded else columns.settings.temperature_k
    log.offer("temperature_k", stated)
    if given:
        instead = f" The file states {stated:.5g} K." if stated else ""
        log.note(f"The temperature is {given:.5g} K, as given.{instead}")
    elif measured is not None and recorded:
        return measured, None
    elif stated:
        log.note(f"The temperature is {stated:.5g} K, as the file states.")
    return np.full(len(columns.rows), given or stated or np.nan), unitless

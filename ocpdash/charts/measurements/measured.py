"""Measured series on a chart, each in its own colour and with its errors."""

import math

import numpy as np

from ocpcore import Series
from ocpcore.measurements.digits import rounded
from ocpcore.measurements.export import spreadsheet_text
from ocpcore.measurements.fitting.prediction import bias_of
from ocpcore.units import Floats
from ocpdash.charts.base import style
from ocpdash.charts.base.figure import Figure

MOST_POINTS_DRAWN = 2000
# Those of the usual models come last.
_COLOURS = (
    style.VERMILION,
    style.GREEN,
    style.PURPLE,
    style.SKY,
    style.OLIVE,
    style.ORANGE,
    style.BLUE,
    style.BROWN,
)


def colour(index: int) -> str:
    return _COLOURS[index % len(_COLOURS)]


def thinned(series: Series) -> tuple[str, Series]:
    """A name for the legend, and no more points than a chart can bear."""
    every = math.ceil(len(series.voltage_V) / MOST_POINTS_DRAWN)
    name = series.name
    if series.over_temperature and (bias := bias_of(series)):
        name += f", at {rounded(bias)} V"
    if every <= 1:
        return name, series
    return f"{name} (one point in {every})", series.take(np.arange(0, len(series.voltage_V), every))


def abscissa(series: Series) -> Floats:
    return np.asarray(series.temperature_K) if series.over_temperature else series.voltage_V


def padded(values: Floats, share: float = 0.05) -> tuple[float, float]:
    """A span that takes in the finite values, with a margin."""
    finite = np.clip(values[np.isfinite(values)], -1e30, 1e30)
    low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 1.0)
    margin = share * (high - low) or 0.2 * abs(high) or 0.2
    return low - margin, high + margin


def plain_note(words: str) -> str:
    """A line for the head of a CSV that stays in one cell, and starts no formula, whatever names it holds."""
    return spreadsheet_text(words.replace(",", ";").replace('"', "'"))


def draw(
    figure: Figure, series: Series, index: int, x_scale: float = 1.0, y_scale: float = 1.0, ink: bool = False
) -> Floats:
    """Returns the heights drawn. `ink` is for a chart whose colours belong to the models and the simulation."""
    name, shown = thinned(series)
    place = np.asarray(shown.temperature_K) if series.over_temperature else shown.voltage_V
    errors = None if shown.error_uF_cm2 is None else shown.error_uF_cm2 * y_scale
    heights = shown.capacitance_uF_cm2 * y_scale
    size = 7 if len(heights) < 60 else 5
    figure.points(
        name,
        place * x_scale,
        heights,
        style.INK if ink else colour(index),
        style.symbol(index, hollow=True),
        errors,
        size,
        role="data",
    )
    return heights

"""What a fit is asked to do: which parameters are free, which of them separate, and over which voltages."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ocpcore import laboratory
from ocpcore.errors import InputError, quoted
from ocpcore.measurements.options import parse_quantity
from ocpcore.measurements.series import Series
from ocpcore.parameters import CONDUCTOR_FIRST, DIAMETER, Number

OFFSET = "voltage_offset"
VOLTAGE_OFFSET = Number(OFFSET, "Voltage offset", 0, -1e5, 1e5, "The voltage of zero charge in your data.", "V")
# The offset's bounds follow the data.
BOUNDS = {item.name: item.fit_bounds for item in CONDUCTOR_FIRST if item.fit_bounds}
# Only a rival frees the diameter.
FITTABLE = (*(name for name in BOUNDS if name != DIAMETER.name), OFFSET)
PARAMETERS = {item.name: item for item in (*CONDUCTOR_FIRST, VOLTAGE_OFFSET)}
DEFAULT_FREE = ("density", "gamma")
MOST_UNKNOWNS = 40
_END = Number("range", "", 0, -math.inf, math.inf, "", unit="V")
# What may stand between a range's ends. The first that parts the words in two is taken.
_BETWEEN = (r"(?i)to|\.{2,3}|…|;", ",", r"(?<=[\dV])(?:[-–]|\s+[-–]\s)", r"\s+(?=[-–+.\d])")

Names = Sequence[str] | str
Range = Sequence[float | str | None] | str | None


def parse_names(names: Names, option: str) -> list[str]:
    words = names.split(",") if isinstance(names, str) else names
    found = list(dict.fromkeys(str(word).strip().replace("-", "_") for word in words))
    for name in found:
        if name not in FITTABLE:
            raise InputError(f"{quoted(name)} cannot be fitted; choose among {', '.join(FITTABLE)}.", option)
    return found


def all_free(free: Sequence[str], separate: Sequence[str]) -> list[str]:
    """Separate parameters are free too."""
    if not (free or separate):
        raise InputError(f"Nothing is free to be fitted; choose among {', '.join(FITTABLE)}.", "free")
    return list(dict.fromkeys([*free, *separate]))


def parse_range(value: Any) -> tuple[float, ...]:
    """The lower and the upper voltage, or nothing for all. An end that is left out is infinite."""
    if value is None or (isinstance(value, str | tuple | list) and not value):
        return ()
    try:
        low, high = _two_ends(value) if isinstance(value, str) else value
        ends = [
            bound if end is None or not str(end).strip() else parse_quantity(_END, end)
            for end, bound in ((low, -math.inf), (high, math.inf))
        ]
    except (TypeError, ValueError):
        raise InputError(
            f"{quoted(value)} is no range; give two voltages, as in -0.5,0.8 or -0.5 to 0.8.", "range"
        ) from None
    return min(ends), max(ends)


def _two_ends(words: str) -> list[str]:
    words = re.sub(r"(?i)^from\b", "", words.replace("−", "-").strip()).strip()
    parted = (re.split(between, words) for between in _BETWEEN)
    return laboratory.with_shared_unit(next((ends for ends in parted if len(ends) == 2), []))


def within(series: Series, ends: Sequence[float]) -> Series:
    """The points that a range takes in, its ends included."""
    if not ends:
        return series
    return series.take(np.asarray((series.voltage_V >= ends[0] - 1e-12) & (series.voltage_V <= ends[1] + 1e-12)))

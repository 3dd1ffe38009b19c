"""What a fit is asked to do: which parameters are free, which of them separate, and over which voltages."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ocpcore.errors import InputError, quoted
from ocpcore.measurements.series import Series
from ocpcore.parameters import Number

OFFSET = "voltage_offset"
FITTABLE = ("density", "gamma", "epsilon", "area_ratio", OFFSET)
DEFAULT_FREE = ("density", "gamma")
# All but the offset are fitted in their logarithm. The offset's bounds follow the data. Only a rival frees a.
BOUNDS = {
    "density": (1e-5, 0.5), "gamma": (0.05, 20.0), "epsilon": (1.0, 200.0), "area_ratio": (0.01, 1000.0),
    "diameter": (0.5, 50.0),
}  # fmt: skip
TITLES = {
    "density": "ion density Na³", "gamma": "binding strength γ", "epsilon": "dielectric constant ε",
    "area_ratio": "area ratio S₂/S₁", OFFSET: "voltage offset", "diameter": "ion diameter a",
}  # fmt: skip
UNITS = {OFFSET: "V", "diameter": "Å"}
MOST_UNKNOWNS = 40
_END = Number("range", "", 0, -math.inf, math.inf, "", unit="V")

Names = Sequence[str] | str
Range = Sequence[float | str | None] | str | None


def parse_names(names: Names, option: str) -> list[str]:
    words = names.split(",") if isinstance(names, str) else names
    found = list(dict.fromkeys(str(word).strip().replace("-", "_") for word in words))
    for name in found:
        if name not in FITTABLE:
            raise InputError(f"{quoted(name)} cannot be fitted; choose among {', '.join(FITTABLE)}.", option)
    return found


def parse_range(value: Any) -> tuple[float, ...]:
    """The lower and the upper voltage, or nothing for all. An end that is left out is infinite."""
    if value is None or (isinstance(value, str | tuple | list) and not value):
        return ()
    try:
        low, high = value.replace("−", "-").split(",") if isinstance(value, str) else value
        ends = [
            bound if end is None or not str(end).strip() else _END.parse(end)
            for end, bound in ((low, -math.inf), (high, math.inf))
        ]
    except (TypeError, ValueError):
        raise InputError(f"{quoted(value)} is no range; give two voltages, as in -0.5,0.8.", "range") from None
    return min(ends), max(ends)


def within(series: Series, ends: Sequence[float]) -> Series:
    """The points that a range takes in, its ends included."""
    if not ends:
        return series
    return series.take(np.asarray((series.voltage_V >= ends[0] - 1e-12) & (series.voltage_V <= ends[1] + 1e-12)))

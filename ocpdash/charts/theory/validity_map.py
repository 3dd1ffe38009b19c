"""Where the paper's theory can be trusted, by the curve that is fitted to the simulations."""

from functools import lru_cache

import numpy as np

from ocpcore import System
from ocpcore.theory.calibrated_range import COLDEST, DENSITIES, HOTTEST, coldest
from ocpcore.theory.models import MODELS
from ocpcore.units import Floats
from ocpdash.charts.base import style
from ocpdash.charts.base.figure import Axis, Figure, numbers, settings_note
from ocpdash.charts.base.scales import Scales

GOOD = 5  # per cent
_DENSITY = Axis("Ion density Na³", "density", True, DENSITIES)
_WORST = 30
_BAND = "#dff3e6"
_LINE = "#8e44ad"  # it shows on the map's colours, and in a legend of either theme


def trust_map(system: System, reduced: bool) -> Figure:
    """The theory's error in C(0) over Na³ and T, at the system's γ, with the system's own place on it."""
    return place(system, reduced, _map(system.replace(density=DENSITIES[0], temperature=0), reduced).copy())


def place(system: System, reduced: bool, figure: Figure | None = None) -> Figure:
    """The system's place, on the map or alone."""
    scales = Scales(system, reduced)
    figure = figure or Figure("", _DENSITY, scales.temperature_axis)
    figure.pointer("Your settings", [system.density], [system.temperature * scales.kelvin], style.GREEN, 12)
    return figure


def _zero_voltage(model: str, system: System, densities: Floats, heats: Floats) -> Floats:
    columns = [MODELS[model].zero_voltage(system.replace(density=density), heats)[0] for density in densities]
    return np.array(columns).T / system.helmholtz


@lru_cache(maxsize=32)
def _map(system: System, reduced: bool) -> Figure:
    densities, heats = np.geomspace(*DENSITIES, 32), np.geomspace(COLDEST, HOTTEST, 48)
    theory, fitted = (_zero_voltage(model, system, densities, heats) for model in ("minimized", "calibrated"))
    # The cells along the range's edge stay, and are painted over, so that the edge has no steps.
    fitted[heats[:, None] * 1.25 < coldest(densities)] = np.nan
    scales, error = Scales(system, reduced), 100 * (theory / fitted - 1)
    x, scale = densities, system.units.kelvin * scales.kelvin
    y = heats * scale
    figure = Figure(
        f"Where the paper's theory gives the right C(0), at γ = {system.gamma:g}",
        _DENSITY,
        scales.temperature_axis._replace(span=(y[0], y[-1])),
        [
            settings_note("system", system.to_dict() | {"density": None, "temperature": None}),
            MODELS["calibrated"].origin,
        ],
        Axis("Its error (%)", "theory_error_percent"),
    )
    # Within ±5% the colour is flat, so that the band stands out.
    low, high = (1 - GOOD / _WORST) / 2, (1 + GOOD / _WORST) / 2
    stops = zip(
        (0, low, low, high, high, 1), ("#3b7dbd", "#c5dbee", _BAND, _BAND, "#fbe0c4", "#e88a3c"), strict=True
    )
    figure.add(
        "Error of the paper's theory", x, y, type="heatmap", z=numbers(error), zmin=-_WORST, zmax=_WORST,
        colorscale=list(stops), zsmooth="best", hovertemplate="%{x}, %{y}: %{z:+.0f}%<extra></extra>",
        colorbar={"title": {"text": "Error of the theory's C(0), %", "side": "right"},
                  "thickness": 12, "outlinewidth": 0},
    )  # fmt: skip
    figure.contour(
        f"The theory is good to {GOOD}%", x, y, np.abs(error), GOOD, style.Pen(style.GREEN, "solid", 1.2)
    )
    figure.contour("The Helmholtz limit is passed below this line", x, y, fitted, 1, style.Pen(_LINE, "solid", 3))
    figure.contour("The same by the theory", x, y, theory, 1, style.Pen(_LINE, "dash", 1.5))
    edge = np.geomspace(*DENSITIES, 200)
    figure.add(
        "Not covered", np.r_[edge, edge[-1]], np.r_[coldest(edge), COLDEST] * scale, False,
        mode="none", fill="toself", fillcolor=style.GREY, hoverinfo="skip", hovertemplate=None,
    )  # fmt: skip
    return figure

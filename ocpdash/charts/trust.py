"""Where the paper's theory can be trusted, by the curve that is fitted to the simulations."""

from functools import lru_cache

import numpy as np

from ocpcore import System
from ocpcore.theory.calibrated_range import COLDEST, DENSITIES, HOTTEST
from ocpcore.theory.models import MODELS
from ocpdash.charts import style
from ocpdash.charts.figure import Axis, Figure, numbers, settings_note
from ocpdash.charts.scales import Scales

GOOD = 5  # per cent
_WORST = 30


def trust_map(system: System, reduced: bool) -> Figure:
    """The theory's error in C(0) over Na³ and T, at the system's γ, with the system's own place on it."""
    figure, scales = (
        _map(system.replace(density=DENSITIES[0], temperature=0), reduced).copy(),
        Scales(system, reduced),
    )
    here = [system.density], [system.temperature * scales.kelvin]
    figure.points("Your settings", *here, "#111111", "x", size=11, export=False)
    return figure


@lru_cache(maxsize=32)
def _map(system: System, reduced: bool) -> Figure:
    densities, heats = np.geomspace(*DENSITIES, 28), np.geomspace(COLDEST, HOTTEST, 48)
    (theory, _), (fitted, valid) = (
        np.array(
            [MODELS[name].zero_voltage(system.replace(density=density), heats) for density in densities]
        ).transpose(1, 2, 0)
        for name in ("minimized", "calibrated")
    )
    fitted = np.where(valid, fitted, np.nan)
    scales, error = Scales(system, reduced), 100 * (theory / fitted - 1)
    x, y = densities, heats * system.units.kelvin * scales.kelvin
    figure = Figure(
        f"Where the paper's theory gives the right C(0), at γ = {system.gamma:g}",
        Axis("Ion density Na³", "density", True, DENSITIES),
        scales.temperature_axis._replace(span=(y[0], y[-1])),
        [
            settings_note("system", system.to_dict() | {"density": None, "temperature": None}),
            MODELS["calibrated"].summary.replace(",", ";"),
        ],
        Axis("Its error (%)", "theory_error_percent"),
    )
    # Within ±5% the colour is flat, so that the band stands out.
    inner = (1 - GOOD / _WORST) / 2
    colours = [
        [0, "#2166ac"],
        [inner, "#c5dbee"],
        [inner, "#ffffff"],
        [1 - inner, "#ffffff"],
        [1 - inner, "#fbd9b8"],
        [1, "#c2560c"],
    ]
    figure.add(
        "Error of the paper's theory", x, y, type="heatmap", z=numbers(error), zmin=-_WORST, zmax=_WORST,
        colorscale=colours, zsmooth="best",
        colorbar={"title": {"text": "Its error (%)"}, "thickness": 12, "outlinewidth": 0},
        hovertemplate="%{x}, %{y}: %{z:+.0f}%<extra></extra>",
    )  # fmt: skip
    lines = (
        (f"Good to {GOOD}%", np.abs(error), GOOD, style.Pen("#6b6b6b", "solid", 1)),
        ("Limit really passed below this", fitted / system.helmholtz, 1, style.Pen("#111111", "solid", 2.5)),
        ("By the paper's theory", theory / system.helmholtz, 1, style.Pen("#111111", "dash", 1.5)),
    )
    for name, z, level, pen in lines:
        figure.contour(name, x, y, z, level, pen)
    return figure

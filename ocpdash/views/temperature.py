"""Temperature: the regimes, the place on the map of trust, and curves by temperature."""

import numpy as np

from ocpcore import System, closed_forms
from ocpcore import parameters as p
from ocpcore.theory.calibrated_range import GAMMAS
from ocpdash.charts.base.figure import Figure
from ocpdash.charts.theory import validity_map
from ocpdash.charts.theory.temperature import TemperatureChart, family
from ocpdash.charts.theory.voltage import Span, natural_span
from ocpdash.views import fields as f
from ocpdash.views.view import Given, View, Words

FAMILY = f.Several(
    "family",
    "Curves at",
    p.TEMPERATURE.parse,
    "Temperatures of the C–V curves, with commas.",
    (0.0, 30.0, 150.0, 600.0, 2500.0),
    unit="K",
)


def mapped(system: System) -> System:
    """The nearest system that the map of trust covers."""
    return system.replace(gamma=min(max(system.gamma, GAMMAS[0]), GAMMAS[1]))


def _kelvins(given: Given) -> tuple[float, ...]:
    return given["family"] or (given.system.temperature,)


def _span(given: Given) -> Span:
    return natural_span(given.system.replace(temperature=float(np.median(_kelvins(given)))), given.series)


def _lead(given: Given) -> Words:
    heats = closed_forms.crossover_temperatures(given.system)
    first, second = (f.rounded(heat * given.system.units.kelvin) for heat in heats)
    words = f"The crystal of dipoles gives way to a gas around T₁ = {first} K, "
    return Words([("", words + f"and ions leave the metal above T₂ = {second} K.")])


def _regimes(given: Given) -> Figure:
    chart = TemperatureChart(given.system, given.reduced, log=True)
    chart.model("minimized", name="Full theory, V = 0")
    chart.model("calibrated")
    chart.peak()
    chart.regimes()
    chart.here()
    chart.series(given.over_temperature)
    chart.simulations(given.results)
    return chart.figure


def _trust(given: Given) -> Figure:
    """A map takes too long for a drag, so only the place on it follows."""
    return (validity_map.place if given.held else validity_map.trust_map)(mapped(given.system), given.reduced)


def _family(given: Given) -> Figure:
    return family(given.system, _kelvins(given), given.reduced, given.series, given.span).figure


VIEW = View(
    "temperature",
    (*p.SYSTEM_PARAMETERS, f.UNITS, FAMILY),
    {"lead": _lead, "regimes": _regimes, "trust": _trust, "family": _family},
    _span,
)

"""Explore: the headline, and C against voltage and against temperature."""

from ocpcore import parameters as p
from ocpcore.theory import calibrated
from ocpdash.charts.base import style
from ocpdash.charts.base.figure import Figure
from ocpdash.charts.theory.temperature import TemperatureChart
from ocpdash.charts.theory.voltage import Span, VoltageChart, drawable, natural_span
from ocpdash.views import fields as f
from ocpdash.views import headline
from ocpdash.views.view import Given, View, Words


def leading_curve(given: Given) -> f.Pin:
    """The first model that can be drawn, and applies. The figures describe it, and it is the one to be pinned."""
    drawn = [model for model in given["models"] if drawable(given.system, model)] or ["helmholtz"]
    model = min(drawn, key=lambda model: model == "calibrated" and not calibrated.covers(given.system))
    return f.Pin(model, given["dipole_field"] and model == "minimized", given.system)


def _span(given: Given) -> Span:
    systems = given.system, *(pin.system for pin in given["pins"])
    lows, highs = zip(*(natural_span(system, given.series, given["guides"]) for system in systems), strict=True)
    return min(lows), max(highs)


def _headline(given: Given) -> Words:
    zero = given.results[0].zero_voltage if given.results else None
    model = leading_curve(given).model
    return Words(headline.cards(given.system, model, given["models"], given["dipole_field"], given.span, zero))


def _add_theories(chart: VoltageChart | TemperatureChart, given: Given) -> None:
    for model in given["models"]:
        if model != "helmholtz":
            chart.model(model, given["dipole_field"])
    for index, pin in enumerate(given["pins"]):
        chart.model(pin.model, pin.dipole_field, pin.system, pin.label(leading_curve(given)), style.pinned(index))


def _voltage(given: Given) -> Figure:
    chart = VoltageChart(given.system, given.span, given.reduced, given["scale"] == "log")
    _add_theories(chart, given)
    chart.series(given.series)
    for result in given.results:
        chart.simulation(result)
    if given["guides"]:
        chart.guides()
    return chart.figure


def _temperature(given: Given) -> Figure:
    title = "C(0) against temperature"  # short, for a narrow column
    chart = TemperatureChart(given.system, given.reduced, given["scale"] == "log", title=title)
    chart.here()
    _add_theories(chart, given)
    chart.series(given.over_temperature)
    chart.simulations(given.results)
    return chart.figure


VIEW = View(
    "explore",
    (*p.SYSTEM_PARAMETERS, f.MODELS_SHOWN, f.DIPOLE_FIELD, f.UNITS, f.SCALE, f.GUIDES, f.PINS),
    {"headline": _headline, "voltage": _voltage, "temperature": _temperature},
    _span,
)

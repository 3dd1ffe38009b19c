"""Liquids: a liquid's settings as a page holds them, and the theories beside it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ocpcore import InputError, Liquid
from ocpcore import parameters as p
from ocpcore.simulation.liquid import parameters as q
from ocpcore.system import system_of
from ocpdash.charts.base.figure import Figure
from ocpdash.charts.theory.liquid import add_theories, liquid_span
from ocpdash.charts.theory.temperature import TemperatureChart
from ocpdash.charts.theory.voltage import VoltageChart
from ocpdash.views import fields as f
from ocpdash.views.view import Given, View, Words

AMOUNT = p.Choice(
    "amount", "Amount of ions", ("packing", "molarity"), "A liquid is given by its packing, a salt by its molarity."
)
SYSTEM = tuple(item for item in p.SYSTEM_PARAMETERS if item not in (p.DENSITY, p.GAMMA))
SIDE = replace(q.SIDE, unit="cation diameters")
SETTINGS = tuple(SIDE if item == q.SIDE else item for item in q.LIQUID_PARAMETERS if item.place)


def liquid(values: Mapping[str, Any], **changes: Any) -> Liquid:
    settings = {item.name: values[item.name] for item in SETTINGS}
    settings |= {"system": system_of(values), values["amount"]: values[values["amount"]]}
    return Liquid(**(settings | changes))


def drawable(values: Mapping[str, Any]) -> Liquid:
    """The theories need no cell. So where the page's own is refused, this has the nearest side that is not."""
    return _drawable(tuple((item.name, values[item.name]) for item in VIEW.fields))


@lru_cache(maxsize=8)  # each part of a frame asks for the same
def _drawable(settings: tuple[tuple[str, Any], ...]) -> Liquid:
    values, refusals = dict(settings), []
    for side in sorted({values["side"], *q.SIDE.stops}, key=lambda side: abs(side - values["side"])):
        try:
            return liquid(values, side=side)
        except InputError as error:
            refusals.append(error)
    raise refusals[0]


def _voltage(given: Given) -> Figure:
    shown = drawable(given.values)
    chart = VoltageChart(shown.system, given.span, given.reduced)
    add_theories(chart, shown)
    chart.series(given.series)
    for result in given.results:
        chart.simulation(result)
    return chart.figure


def _mapping(given: Given) -> Words:
    shown = drawable(given.values)
    dense = "" if shown.molarity is not None else ", which is for a dense liquid and ignores the packing"
    words = (
        f"The one-component theory is drawn at the paper's mapping, Na³ = {shown.equivalent_density:.3g}{dense}; "
        f"the mean-field theories at the true {shown.bulk_density:.3g} cations per a³. "
        "A curve is pale outside its range."
    )
    return Words([("", words)])


def _temperature(given: Given) -> Figure:
    shown, kelvin = drawable(given.values), given.system.temperature
    # In a drag the axis stays where it was, so the curves must cover wherever that is.
    kelvins = (10.0, 1e7) if given.held else (kelvin / 3, min(kelvin * 15, 1e7))
    chart = TemperatureChart(shown.system, given.reduced, kelvins=kelvins)
    add_theories(chart, shown)
    chart.here()
    chart.series(given.over_temperature)
    chart.simulations(given.results)
    return chart.figure


VIEW = View(
    "liquids",
    (*SYSTEM, *SETTINGS, AMOUNT, q.PACKING, q.MOLARITY, f.UNITS),
    {"liquid": _voltage, "mapping": _mapping, "liquid_temperature": _temperature},
    lambda given: liquid_span(drawable(given.values), given.results, given.series),
)

"""Stored runs on one chart."""

from collections.abc import Mapping, Sequence

import numpy as np

from ocpcore import Result, Series
from ocpcore.runs.storage.archive import is_earlier
from ocpcore.simulation.base import Row
from ocpdash.charts.base import style
from ocpdash.charts.base.figure import Figure, numbers
from ocpdash.charts.base.scales import Scales
from ocpdash.charts.simulation import studies
from ocpdash.charts.theory.liquid import ONE_COMPONENT
from ocpdash.charts.theory.voltage import VoltageChart, natural_span, simulated_span

_USUAL = {
    "gamma": 1,
    "epsilon": 5,
    "diameter": 2,
    "valence": 1,
    "sums": "ewald",
    "method": "flat-histogram",
    "target": "curve",
}
_SYMBOLS = {"gamma": "γ = ", "epsilon": "ε = ", "diameter": "a = ", "valence": "Z = "}


def describe(summary: Row, key: str) -> str:
    """A run in a line: what it is, and whatever differs from the usual."""
    given = summary["parameters"]
    if given["kind"] == "liquid":
        amount = f"ρ* = {given['packing']:g}" if given["molarity"] is None else f"{given['molarity']:g} M"
        parts = [f"Liquid, A/a = {given['size_ratio']:.3g}", amount, f"L = {given['side']:.3g}"]
    else:
        parts = [f"{given['kind'].capitalize().replace('-', ' ')} {given['cell']}", f"Na³ = {given['density']:g}"]
    parts.append(f"{given['temperature']:g} K")
    parts += [
        f"{_SYMBOLS[name]}{given[name]:g}" if name in _SYMBOLS else given[name]
        for name, usual in _USUAL.items()
        if given.get(name, usual) != usual
    ]
    if (ratio := float(given["area_ratio"])) != 1:
        parts.append(f"S₂/S₁ = {ratio:g}".replace("inf", "∞"))
    parts += ["earlier sampler"] * is_earlier(summary)
    return f"{', '.join(parts)}, seed {summary['seed']} ({key[:6]})"


def _colour_limits(figure: Figure, levels: Sequence[float]) -> None:
    """Of several Helmholtz limits, each takes the colour of the first run whose level it is."""
    limits = [trace for trace in figure.traces if trace["name"].startswith("Helmholtz limit")]
    for trace in limits if len(limits) > 1 else ():
        index = int(np.argmin(np.abs(numbers(levels) - trace["y"][0])))
        trace["line"] = trace["line"] | {"color": style.pen(index).colour}


def comparison(results: Mapping[str, Result], reduced: bool, series: Sequence[Series]) -> Figure:
    """Each run's points, by its key, with the full theory's curve in the same colour."""
    found = list(results.values())
    if all(result.parameters["kind"] == "pinned-ion" for result in found):
        return studies.pinned_ion(found)
    system = found[0].system
    chart = VoltageChart(system, simulated_span(found, natural_span(system, series)), reduced)
    for index, (key, result) in enumerate(results.items()):
        pen = style.pen(index)
        pen = pen._replace(dash="6px,3px") if pen.dash == "3px,3px" else pen  # dots are for the Helmholtz limits
        chart.simulation(result, describe(vars(result), key), pen.colour, style.symbol(index))
        theory = ONE_COMPONENT if result.parameters["kind"] == "liquid" else "Full theory"
        chart.model("minimized", system=result.system, name=f"{theory} ({key[:6]})", pen=pen._replace(width=1.3))
    chart.helmholtz()
    chart.series(series)
    figure = chart.figure
    _colour_limits(figure, [Scales(result.system, reduced).helmholtz for result in found])
    return figure

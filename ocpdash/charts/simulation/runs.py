"""Stored runs on one chart."""

from collections.abc import Mapping, Sequence

import numpy as np

from ocpcore import Result, Series, System
from ocpcore.parameters import DENSITY, SUMS
from ocpcore.runs.storage.archive import is_earlier
from ocpcore.simulation.base import Row
from ocpcore.simulation.lattice import METHOD
from ocpcore.simulation.liquid.parameters import PACKING, SIDE, SIZE_RATIO, TARGET
from ocpcore.system import differences, system_of
from ocpdash.charts.base import style
from ocpdash.charts.base.figure import Figure, numbers
from ocpdash.charts.base.scales import Scales
from ocpdash.charts.simulation import studies
from ocpdash.charts.theory.liquid import ONE_COMPONENT
from ocpdash.charts.theory.voltage import VoltageChart, natural_span, simulated_span


def describe(summary: Row, key: str) -> str:
    """A run in a line: what it is, and whatever differs from the usual."""
    given = summary["parameters"]
    if given["kind"] == "liquid":
        amount = PACKING.stated(given["packing"]) if given["molarity"] is None else f"{given['molarity']:g} M"
        parts = [
            f"Liquid, {SIZE_RATIO.stated(given['size_ratio'], 3)}",
            amount,
            SIDE.stated(given["side"], 3) + " a",
        ]
    else:
        parts = [
            f"{given['kind'].capitalize().replace('-', ' ')} {given['cell']}",
            DENSITY.stated(given["density"]),
        ]
    parts.append(f"{given['temperature']:g} K")
    unusual = differences(
        system_of(given), System(density=given["density"], temperature=given["temperature"])
    ).items()
    parts += [item.stated(value) for item, value in unusual if item.affects_sampling]
    parts += [
        given[item.name] for item in (SUMS, METHOD, TARGET) if given.get(item.name) not in (None, item.default)
    ]
    parts += [item.stated(value) for item, value in unusual if not item.affects_sampling]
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
    chart.series(series)
    figure = chart.figure
    _colour_limits(figure, [Scales(result.system, reduced).helmholtz for result in found])
    return figure

"""What a simulation shows of the ions themselves: densities, pair correlation and coverage."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ocpcore import Result
from ocpcore.simulation.lattice.recording.records import Charge
from ocpcore.units import Floats
from ocpdash.charts.base import style
from ocpdash.charts.base.figure import Axis, Figure, settings_note
from ocpdash.charts.base.style import Pen
from ocpdash.charts.simulation.scrubbed import Stops
from ocpdash.charts.theory.voltage import run_note

PENS = {"cations": Pen(style.VERMILION), "anions": Pen(style.BLUE, "7px,3px")}
_HEIGHT, _DENSITY = Axis("Distance from the metal, z / a", "z_over_a"), Axis("Ions per a³", "density_per_a3")
_LEVEL = Pen(style.INK, "3px,3px", 1.2)
_DOTS = 6


class Order(NamedTuple):
    """A run's pair correlation at each excess of ions, and the volts there."""

    kelvin: float
    volts: Mapping[int, float]
    radii: Floats
    correlations: Mapping[int, Floats]


def layer_densities(result: Result) -> Figure:
    figure = Figure("Density by layer, at zero charge", _HEIGHT, _DENSITY, [run_note("Monte Carlo", result)])
    layers, mean = result.details.get("layer_densities", []), result.details["density"]
    figure.add("Monte Carlo", np.arange(len(layers)) + 0.5, layers, type="bar", marker={"color": style.SIMULATION})
    figure.line("Neutral", [0, len(layers)], [mean, mean], Pen(style.INK, "3px,3px", 1.5))
    return figure


def _notes(result: Result, excess: int, volts: Mapping[int, float]) -> list[str]:
    state = {"excess_cations": excess, "voltage_V": volts.get(excess)}
    return [run_note("Monte Carlo", result), settings_note("charge state", state)]


def _dotted(figure: Figure, name: str, x: ArrayLike, y: Floats) -> None:
    """A lattice has values at these points alone."""
    figure.line(name, x, y, Pen(style.SIMULATION), mode="lines+markers", marker={"size": _DOTS})
    figure.curves.append(figure.curves[-1] | {"size": _DOTS})


def _densities(title: str, depth: float, low: float, top: float, notes: list[str]) -> Figure:
    """One logarithmic axis serves every charge, and shows both the crowded layers and the depleted ones."""
    figure = Figure(
        title, _HEIGHT._replace(span=(0, depth)), _DENSITY._replace(log=True, span=(low, 1.5 * top)), notes
    )
    decades = [10.0**power for power in range(math.floor(math.log10(low)), math.ceil(math.log10(top)) + 1)]
    figure.layout["yaxis"] = figure.y.layout() | {"tickvals": decades, "ticktext": [f"{one:g}" for one in decades]}
    return figure


def layers(result: Result, charges: Mapping[int, Charge], stops: Stops) -> Figure:
    rows, mean = {excess: charges[excess].densities for excess in stops.at}, result.details["density"]
    depth, top = len(rows[stops.shown]), max(row.max() for row in rows.values())
    figure = _densities("Density by layer", depth, mean / 120, top, _notes(result, stops.shown, stops.at))
    _dotted(figure, "Monte Carlo", np.arange(depth) + 0.5, rows[stops.shown])
    figure.line("Neutral", [0, depth], [mean, mean], _LEVEL)
    return stops.follow(figure, {"Monte Carlo": {"y": rows.values()}})


def pair_correlation(result: Result, order: Order, other: Order | None, stops: Stops) -> Figure:
    """Beside that of an `other` temperature, at the nearest voltage that it has."""
    rows = {}
    for one in filter(None, (other, order)):
        own = Stops(stops.setting, one.volts, 0)
        rows[f"{one.kelvin:g} K"] = {excess: one.correlations[own.nearest(at)] for excess, at in stops.at.items()}
    *others, name = rows
    peaks = {excess: max(np.nan_to_num(each[excess]).max() for each in rows.values()) for excess in stops.at}
    top = max(np.quantile(list(peaks.values()), 0.8), peaks[stops.shown])  # a nearly bare anode's are noise
    reach = order.radii.max() + 0.3
    axes = (
        Axis("Distance along the metal, r / a", "r_over_a", span=(0, reach)),
        Axis("g(r)", "pair_correlation", span=(-0.06, max(math.ceil(2 * top) / 2, 1.5) + 0.06)),
    )
    figure = Figure("Bound ions' pair correlation", *axes, _notes(result, stops.shown, stops.at))
    if other:
        figure.line(others[0], other.radii, rows[others[0]][stops.shown], Pen(style.GREY))
    _dotted(figure, name, order.radii, rows[name][stops.shown])
    figure.line("No order", [0, reach], [1, 1], _LEVEL, showlegend=False)
    remarks = ["Too few bound pairs seen" * bool(np.isnan(row).all()) for row in rows[name].values()]
    return stops.follow(figure, {name: {"y": each.values()} for name, each in rows.items()}, remarks)


def species_profiles(result: Result, stops: Stops, volts: Mapping[int, float]) -> Figure:
    profiles = {one["excess_cations"]: one for one in result.details["profiles"]}
    top = max(max(one[species]) for one in profiles.values() for species in PENS)
    shown, notes = profiles[stops.shown], _notes(result, stops.shown, volts)
    rarest = min(np.mean(one[species]) for one in profiles.values() for species in PENS)
    figure = _densities("Density", shown["z"][0] + shown["z"][-1], float(rarest) / 10, top, notes)
    for species, pen in PENS.items():
        figure.line(species.capitalize(), shown["z"], shown[species], pen)
    changes = {name.capitalize(): {"y": [profiles[excess][name] for excess in stops.at]} for name in PENS}
    return stops.follow(figure, changes)


def coverage(result: Result, stops: Stops) -> Figure:
    """Its axis falls, so that the dots go the way that the voltage's slider does."""
    margin = 0.05 * (max(stops.at) - min(stops.at)) or 1
    span = max(stops.at) + margin, min(stops.at) - margin
    x = Axis("Excess cations, fewer as the voltage rises", "excess_cations", span=span)
    figure = Figure("Surface coverage", x, Axis("Share covered", "coverage"), [run_note("Monte Carlo", result)])
    covered = {
        state["excess_cations"]: [state[f"{species[:-1]}_coverage"] for species in PENS]
        for state in result.charge_states
    }
    for (species, pen), shares in zip(PENS.items(), zip(*covered.values(), strict=True), strict=True):
        figure.line(species.capitalize(), list(covered), shares, pen, mode="lines+markers")
    figure.pointer("Now", [stops.shown] * 2, covered[stops.shown], style.INK, showlegend=False)
    now = {"x": [[excess] * 2 for excess in stops.at], "y": [covered[excess] for excess in stops.at]}
    return stops.follow(figure, {"Now": now})

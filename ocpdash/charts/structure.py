"""What a simulation shows of the ions themselves: profiles, coverage and pictures of the cell."""

import numpy as np

from ocpcore import Result
from ocpcore.simulation.base import Snapshot
from ocpdash.charts import style
from ocpdash.charts.figure import Axis, Figure, Json, numbers
from ocpdash.charts.style import Pen
from ocpdash.charts.voltage import run_note

_PENS = {"cations": Pen(style.VERMILION), "anions": Pen(style.BLUE, "7px,3px")}
_HEIGHT, _DENSITY = Axis("Distance from the metal, z / a", "z_over_a"), Axis("Ions per a³", "density_per_a3")


def layer_densities(result: Result) -> Figure:
    figure = Figure("Density by layer, at zero charge", _HEIGHT, _DENSITY, [run_note("Monte Carlo", result)])
    layers, mean = result.details.get("layer_densities", []), result.details["density"]
    figure.add("Monte Carlo", np.arange(len(layers)) + 0.5, layers, type="bar", marker={"color": style.SIMULATION})
    figure.line("Neutral", [0, len(layers)], [mean, mean], Pen(style.INK, "3px,3px", 1.5))
    return figure


def species_profiles(result: Result, excess: int) -> Figure:
    """Of the charge state nearest to this one."""
    profile = min(result.details["profiles"], key=lambda one: abs(one["excess_cations"] - excess))
    title = (
        f"Density, with {profile['excess_cations']:+d} excess cations"
        if profile["excess_cations"]
        else "Density, at zero charge"
    )
    figure = Figure(title, _HEIGHT, _DENSITY, [run_note("Monte Carlo", result)])
    for species, pen in _PENS.items():
        figure.line(species.capitalize(), profile["z"], profile[species], pen)
    return figure


def coverage(result: Result) -> Figure:
    axes = Axis("Excess cations", "excess_cations"), Axis("Share of the surface covered", "coverage")
    figure = Figure("Surface coverage", *axes, [run_note("Monte Carlo", result)])
    excess = [state["excess_cations"] for state in result.charge_states]
    for species, pen in _PENS.items():
        covered = [state[f"{species[:-1]}_coverage"] for state in result.charge_states]
        figure.line(species.capitalize(), excess, covered, pen, mode="lines+markers")
    return figure


def top_view(snapshot: Snapshot, result: Result) -> Figure:
    """The ions that touch the metal, to scale."""
    axes = (Axis(f"{name} / a", f"{name}_over_a", span=(0, snapshot.side)) for name in "xy")
    figure = Figure("Bound ions, from above", *axes, [run_note("Monte Carlo", result)])  # type: ignore[call-arg, arg-type]
    centres = snapshot.positions["cations"]
    bound = centres[centres[:, 2] < 1]
    figure.points(f"{len(bound)} bound ions", bound[:, 0], bound[:, 1], style.SIMULATION, size=2)
    circle = {"type": "circle", "fillcolor": style.SIMULATION, "line": {"width": 0}}
    figure.shapes += [
        circle | {"x0": x - 0.5, "x1": x + 0.5, "y0": y - 0.5, "y1": y + 0.5} for x, y, _ in bound.tolist()
    ]
    square = {"constrain": "domain", "showgrid": False, "mirror": True}
    figure.layout = {
        "xaxis": figure.x.layout() | square,
        "yaxis": figure.y.layout() | square | {"scaleanchor": "x"},
    }
    return figure


def cell_view(snapshot: Snapshot, result: Result) -> Figure:
    x, y, z = (Axis(f"{name} / a", f"{name}_over_a") for name in "xyz")
    figure = Figure("The cell (drag to turn it)", x, y, [run_note("Monte Carlo", result)], z)
    side = snapshot.side
    metal: Json = {
        "type": "mesh3d",
        "z": [0] * 4,
        "color": style.GREY,
        "opacity": 0.6,
        "hovertemplate": "Metal<extra></extra>",
    }
    figure.add("Metal", [0, side, side, 0], [0, 0, side, side], False, **metal)
    groups = {
        name.capitalize(): (centres, name, _PENS[name].colour) for name, centres in snapshot.positions.items()
    }
    if len(groups) == 1:
        centres = snapshot.positions["cations"]
        bound = centres[:, 2] < 1
        groups = {
            "Bound": (centres[bound], "cations", style.VERMILION),
            "In the bulk": (centres[~bound], "cations", style.SKY),
        }
    for name, (centres, species, colour) in groups.items():
        marker = {
            "color": colour,
            "size": max(130 * snapshot.diameters[species] / side, 2),
            "opacity": 0.9,
            "line": {"color": style.PAPER, "width": 1},
        }
        figure.add(
            name,
            centres[:, 0],
            centres[:, 1],
            type="scatter3d",
            z=numbers(centres[:, 2]),
            mode="markers",
            marker=marker,
        )
    scene = {
        f"{name}axis": {
            "title": {"text": f"{name} / a"},
            "range": [0, length],
            "gridcolor": style.GREY,
            "nticks": 4,
            "showspikes": False,
        }
        for name, length in zip("xyz", (side, side, snapshot.depth), strict=True)
    }
    view = {
        "aspectmode": "manual",
        "aspectratio": {"x": 1, "y": 1, "z": snapshot.depth / side},
        "camera": {"eye": {"x": 1.45, "y": -1.55, "z": 0.6}},
    }
    figure.layout = {
        "scene": scene | view,
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
        "xaxis": {"visible": False},
        "yaxis": {"visible": False},
    }
    return figure

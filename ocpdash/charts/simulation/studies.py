"""Charts of the three further lattice studies."""

from collections.abc import Sequence

import numpy as np

from ocpcore import Result, System, temperature_curve
from ocpcore.paper.simulation_claims import PAPERS_COLD_LIMIT
from ocpcore.paper.studies import FINITE_SIZE, GROUND_STATE, PINNED_ION
from ocpdash.charts.base import style
from ocpdash.charts.base.figure import Axis, Figure, Json
from ocpdash.charts.base.scales import KELVIN, OVER_HELMHOLTZ
from ocpdash.charts.theory.voltage import run_note


def _figure(title: str, x: Axis, y: Axis, results: Sequence[Result]) -> Figure:
    return Figure(title, x, y, [run_note("Monte Carlo", result) for result in results])


def _extrapolation(figure: Figure, name: str, x: list[float], found: Json, index: int) -> None:
    """Points with errors, their straight line, and its value at zero."""
    pen, limit = style.pen(index), found["limit"]
    y, error = ([point[key] for point in found["points"]] for key in ("capacitance_over_helmholtz", "error"))
    label = f"{name}: {limit['value']:.2f} ± {limit['error']:.2f}" if limit else name
    figure.points(label, x, y, pen.colour, style.symbol(index), error, legendgroup=name)
    if limit:
        ends = np.array([0, max(x)])
        hidden: Json = {"showlegend": False, "legendgroup": name}
        figure.line(
            f"{name}, line", ends, limit["value"] + limit["slope"] * ends, pen._replace(width=1.2), **hidden
        )
        figure.points(
            f"{name}, limit",
            [0],
            [limit["value"]],
            pen.colour,
            style.symbol(index, True),
            [limit["error"]],
            **hidden,
        )


def finite_size(results: Sequence[Result]) -> Figure:
    title = f"Finite size at {results[0].parameters['temperature']:g} K"
    figure = _figure(title, Axis("a / L", "inverse_side"), OVER_HELMHOLTZ, results)
    for index, found in enumerate(FINITE_SIZE.summary(results)["series"]):
        x = [1 / point["side"] for point in found["points"]]
        _extrapolation(figure, f"{found['sums']}, {found['shape']}s", x, found, index)
    return figure


def ground_state(groups: Sequence[Sequence[Result]]) -> Figure:
    y = Axis("1 / (d²E/dQ²), over C<sub>H</sub>", "inverse_curvature_over_helmholtz")
    figure = _figure(
        "Toward zero temperature", KELVIN._replace(log=False), y, [r for group in groups for r in group]
    )
    for index, group in enumerate(groups):
        found = GROUND_STATE.summary(group)
        x = [point["temperature_K"] for point in found["points"]]
        _extrapolation(figure, f"Na³ = {group[0].parameters['density']:g}", x, found, index)
    return figure


def cold(direct: Sequence[Result], extrapolated: Sequence[Result]) -> Figure:
    """C(0) itself in cells of several widths, beside the two estimates of its limit."""
    figure = _figure("C(0) in the cold, Na³ = 0.01", KELVIN._replace(log=False), OVER_HELMHOLTZ, direct)
    kelvins = np.linspace(0, 160, 81)
    theory = temperature_curve(System(), at=kelvins)["capacitance_over_helmholtz"]
    figure.line("Full theory", kelvins, theory, style.model_pen("minimized"))
    cells = dict.fromkeys(result.parameters["cell"] for result in direct)
    for index, cell in enumerate(cells):
        rows = [
            (r.system.temperature, *r.zero_voltage.values())
            for r in direct
            if r.zero_voltage and r.parameters["cell"] == cell
        ]
        if rows:
            (x, y, error), widest = np.array(rows).T, index == len(cells) - 1
            colour = style.SIMULATION if widest else style.pen(index + 2).colour
            figure.points(
                cell.replace("x", "×"), x, y, colour, style.symbol(len(cells) - 1 - index, not widest), error, 9
            )
    if extrapolated and (limit := GROUND_STATE.summary(extrapolated)["limit"]):
        figure.points("Extrapolated", [0], [limit["value"]], style.INK, "triangle-up", [limit["error"]], 9)
    figure.points("The paper's estimate", [0], [PAPERS_COLD_LIMIT], style.INK, "star-open", size=10)
    return figure


def pinned_ion(results: Sequence[Result]) -> Figure:
    axes = (
        Axis("Distance along the surface, r / a", "r_over_a"),
        Axis("Potential over the bare dipole's, 2r³φ", "screening"),
    )
    figure = _figure("Screening of one pinned ion", *axes, results)
    for index, result in enumerate(results):
        found, pen, name = PINNED_ION.summary([result]), style.pen(index), result.parameters["sums"]
        r, potential, error = np.array([list(row.values()) for row in found["potential"] if row["distance"] <= 8]).T
        figure.points(name, r, 2 * r**3 * potential, pen.colour, style.symbol(index), 2 * r**3 * error)
        reach, smooth = found["range"], np.linspace(0, 8, 50)
        label = f"exp(−r/rₛ), rₛ = {reach['value']:.2f} ± {reach['error']:.2f} a"
        figure.line(label, smooth, np.exp(-smooth / reach["value"]), pen)
    return figure
